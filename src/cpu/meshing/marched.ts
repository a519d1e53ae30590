// See assembly/meshing/cubes.ts and marching-cubes.ts.
import { cellCounts, type Voxels } from '../../compute/cells.ts';
import type { Grid } from '../../compute/grid.ts';
import type { Isolevel, SurfaceTriangles } from '../../compute/meshing-kernels.ts';
import { InputError } from '../../core/errors.ts';
import { formatCount } from '../../core/format-count.ts';
import { limits } from '../../core/limits.ts';
import type { Task } from '../../core/task.ts';
import { withArena, type Arena } from '../heap.ts';
import type { Arguments, Kernels, Pool } from '../pool.ts';
import { caseTable } from './case-table.ts';

const SIDES: readonly Isolevel['inside'][] = ['below', 'above', 'beyond', 'filled'];
/** The addresses in a lattice's record, which follow the ten numbers of the volume. */
const FIELDS = { cases: 10, blocks: 11, cubes: 12, crossings: 13, normals: 14 };
const LIST_CHUNK = 2048;
/** A chunk looks through about this many blocks. */
const BLOCK_CHUNK = 1024;
const BLOCK_BYTES = 260;
const SCRATCH_BYTES = 1024;

type KernelName = Parameters<Kernels<'meshing'>['run']>[0];

export function chunksOf(items: number): number {
  return Math.ceil(items / LIST_CHUNK);
}

/** A volume in the heap, with the cubes that its surface passes through. */
export class Marched {
  readonly kernels: Kernels<'meshing'>;
  readonly threads: number;
  readonly grid: Grid;
  /** The record that the kernels' `useLattice` reads. */
  readonly lattice: number;
  /** 1 KiB for each thread. */
  readonly scratch: number;
  cubeCount = 0;
  vertexCount = 0;
  triangleCount = 0;
  private readonly arena: Arena;
  /** The blocks that only the crossings need. */
  private readonly early: number[] = [];

  private constructor(kernels: Kernels<'meshing'>, threads: number, arena: Arena, voxels: Voxels, isolevel: Isolevel) {
    const { grid, slots, values, outside, inside } = voxels;
    this.kernels = kernels;
    this.threads = threads;
    this.grid = grid;
    this.arena = arena;
    this.scratch = arena.allocate(SCRATCH_BYTES * threads);
    const record = new Float64Array(FIELDS.normals + 1);
    this.lattice = arena.copy(record);
    const addresses = [slots, values].map((array) => {
      if (arena.heap.holds(array)) return array.byteOffset;
      this.early.push(arena.copy(array));
      return this.early.at(-1)!;
    });
    const numbers = [outside, inside, grid.voxelSize, ...grid.size, isolevel.level, SIDES.indexOf(isolevel.inside)];
    arena.heap.f64(this.lattice, record.length).set([...addresses, ...numbers, arena.copy(caseTable)]);
  }

  static async of(pool: Pool, arena: Arena, voxels: Voxels, isolevel: Isolevel, task: Task): Promise<Marched> {
    const marched = new Marched(await pool.kernels('meshing'), pool.threads, arena, voxels, isolevel);
    await marched.findCubes(task);
    return marched;
  }

  /** Runs a kernel that goes through `count` items of the lattice. */
  each<Name extends KernelName>(
    name: Name,
    count: number,
    values: Omit<Arguments<'meshing', Name>, 'lattice' | 'count'>,
    task: Task,
  ): Promise<void> {
    const all = { ...values, lattice: this.lattice, count } as unknown as Arguments<'meshing', Name>;
    return this.kernels.run(name, chunksOf(count), all, task);
  }

  /** Where a point's voxel coordinates put it, as the kernels take that. */
  get placement(): Record<'originX' | 'originY' | 'originZ' | 'voxelSize', number> {
    const [originX, originY, originZ] = this.grid.origin;
    return { originX, originY, originZ, voxelSize: this.grid.voxelSize };
  }

  /** Returns the address of three vertices for each triangle. */
  async join(arena: Arena, task: Task): Promise<number> {
    const corners = arena.allocate(12 * this.triangleCount);
    await this.each('joinVertices', this.cubeCount, { corners, scratch: this.scratch }, task);
    return corners;
  }

  /** See assembly/meshing/crossings.ts. `normals` is 0, or has room for them. */
  beginCrossings(normals: number, task: Task): Promise<void> {
    this.early.push(this.set('crossings', this.arena.allocate(32 * this.vertexCount)));
    this.set('normals', normals);
    return this.each('placeVertices', this.cubeCount, { ...this.placement, positions: 0 }, task);
  }

  /** Leaves only the cubes. */
  releaseCrossings(): void {
    for (const address of this.early.splice(0)) this.arena.release(address);
  }

  private set(field: keyof typeof FIELDS, address: number): number {
    this.arena.heap.f64(this.lattice + 8 * FIELDS[field], 1)[0] = address;
    return address;
  }

  private async findCubes(task: Task): Promise<void> {
    const { kernels, arena, lattice, scratch } = this;
    const [x, y, z] = cellCounts(this.grid).map((cells) => cells + 1);
    const span = Math.ceil(BLOCK_CHUNK / z);
    const chunks = Math.ceil((x * y) / span);
    const values = { lattice, span, scratch, totals: arena.allocate(16 * chunks) };
    this.set('blocks', arena.allocate(4 * x * y * z));
    await kernels.run('findCubes', chunks, { ...values, records: 0 }, task.part(0, 0.5));

    const [blocks, ...counts] = toStarts(arena.heap.i32(values.totals, 4 * chunks), [0, 0, 0, 0]);
    [this.cubeCount, this.vertexCount, this.triangleCount] = counts;
    if (this.triangleCount > limits.triangles) {
      throw new InputError(
        `The surface is past the limit of ${formatCount(limits.triangles)} triangles; lower the resolution`,
      );
    }
    this.set('cubes', arena.allocate(16 * this.cubeCount));
    const records = arena.allocate(BLOCK_BYTES * blocks);
    await kernels.run('findCubes', chunks, { ...values, records }, task.part(0.5, 1));
  }
}

/** Turns each chunk's counts into the numbers at which its items start, from `firsts` on. Returns where they end. */
export function toStarts(totals: Int32Array, firsts: readonly number[]): number[] {
  const sums = [...firsts];
  totals.forEach((count, at) => {
    totals[at] = sums[at % sums.length];
    sums[at % sums.length] += count;
  });
  return sums;
}

/** See `MeshingKernels.march`. */
export function march(pool: Pool, voxels: Voxels, isolevel: Isolevel, task: Task): Promise<SurfaceTriangles> {
  const { heap } = pool;
  return withArena(heap, async (arena) => {
    const marched = await Marched.of(pool, arena, voxels, isolevel, task.part(0, 0.4));
    const { cubeCount, vertexCount, triangleCount } = marched;
    const points = arena.allocate(24 * vertexCount);
    await marched.each('placeVertices', cubeCount, { ...marched.placement, positions: points }, task.part(0.4, 0.7));
    const positions = heap.f64(points, 3 * vertexCount).slice();
    arena.release(points);
    return { positions, triangles: heap.u32(await marched.join(arena, task.part(0.7, 1)), 3 * triangleCount).slice() };
  });
}

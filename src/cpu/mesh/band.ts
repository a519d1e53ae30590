import type { TriangleSources } from '../../compute/backend.ts';
import { BRICK, BRICK_VOXELS, cellCounts, INSIDE_TILE, OUTSIDE_TILE, type Bricks } from '../../compute/cells.ts';
import type { Grid } from '../../compute/grid.ts';
import type { Band } from '../../compute/mesh-kernels.ts';
import type { Sides } from '../../compute/sides.ts';
import { limits } from '../../core/limits.ts';
import type { Task } from '../../core/task.ts';
import type { Vec3 } from '../../core/vector.ts';
import { checkBricks } from '../../solid/grid.ts';
import { withArena, type Arena } from '../heap.ts';
import { inSteps } from '../in-steps.ts';
import type { Arguments, Kernels } from '../pool.ts';
import { buildBvh, groupNodes } from './bvh.ts';
import { binTriangles, cellsOf, placeOnLattice, toVoxels, type PlacedMesh } from './placed.ts';
import { collectRecords } from './records.ts';

const BRICK_BYTES = 4 * BRICK_VOXELS;
const COLUMNS_PER_CHUNK = 2;

/** See assembly/mesh/band.ts, band-search.ts and band-sides.ts. */
export class HeapBand implements Band {
  private readonly kernels: Kernels<'mesh'>;
  private readonly arena: Arena;
  private readonly grid: Grid;
  private readonly reach: number;
  private readonly cells: Vec3;
  /** A cell that is given the inside tile before anything is added is passed over. */
  readonly slots: Int32Array;
  /** One number: how many bricks were claimed. */
  private readonly claimed: Int32Array;
  private readonly scratches: number;
  private capacity: number;
  bricks: number;

  constructor(kernels: Kernels<'mesh'>, arena: Arena, threads: number, grid: Grid, reach: number) {
    this.kernels = kernels;
    this.arena = arena;
    this.grid = grid;
    this.reach = reach;
    this.cells = cellCounts(grid);
    const [x, y, z] = this.cells;
    this.slots = arena.heap.i32(arena.allocate(4 * x * y * z), x * y * z).fill(-1);
    this.claimed = arena.heap.i32(arena.zeros(4), 1);
    this.scratches = arena.allocate(8192 * threads);
    this.capacity = Math.min(x * y * z, Math.ceil((4 + reach / 3) * (x * y + y * z + z * x)), limits.bricks);
    this.bricks = arena.allocate(BRICK_BYTES * this.capacity);
  }

  /** How many bricks were ever used. */
  get count(): number {
    return this.claimed[0];
  }

  /** With `growths`, the address of one for each triangle and the greatest of them, it lowers a band that is signed already. */
  add(mesh: TriangleSources, task: Task, growths = { address: 0, most: 0 }): Promise<void> {
    const { kernels, cells, reach } = this;
    return withArena(this.arena.heap, async (arena) => {
      const placed = await placeOnLattice(kernels, arena, mesh, this.grid, task);
      const { starts, items } = binTriangles(kernels, arena, placed, 1 / BRICK, reach + growths.most, cells);
      const chunks = Math.ceil((cells[0] * cells[1]) / COLUMNS_PER_CHUNK);
      const shape = {
        chunkSize: COLUMNS_PER_CHUNK,
        ...cellsOf(this.grid),
        ...placed,
        starts,
        items,
        width: reach,
        growths: growths.address,
        cones: growths.address ? 0 : await findCones(kernels, arena, placed, mesh.positions.length / 3, task),
        frames: this.scratches,
      };
      await this.fill((store) => kernels.run('rasterizeBand', chunks, { ...shape, ...store }, task));
    });
  }

  async search(mesh: TriangleSources, task: Task, within?: Sides): Promise<void> {
    if (mesh.triangles.length === 0) return;
    if (within) this.slots.set(within.slots.map((slot) => (slot === OUTSIDE_TILE ? INSIDE_TILE : OUTSIDE_TILE)));
    const { kernels, cells, grid } = this;
    await withArena(this.arena.heap, async (arena) => {
      const bvh = await buildBvh(kernels, arena, mesh, toVoxels(grid), task.part(0, 0));
      const tree = arena.copy(
        Uint32Array.of(bvh.nodes, groupNodes(kernels, arena, bvh), bvh.frames, bvh.count, bvh.firstLeaf),
      );
      const [sizeX, sizeY, sizeZ] = grid.size;
      const shape = { sizeX, sizeY, sizeZ, tree, reach: this.reach, scratches: this.scratches };
      await this.fill((store) => kernels.run('searchBand', cells[0] * cells[1], { ...shape, ...store }, task));
    });
  }

  openEdges(sides: Sides, task: Task): Promise<Int32Array> {
    return withArena(this.arena.heap, async (arena) => {
      const values = this.withSides(arena, sides);
      const chunks = this.cells[0] * this.cells[1];
      const records = await collectRecords(
        arena,
        { chunks, recordWords: 4 },
        (places, part) => this.kernels.run('findOpenEdges', chunks, { ...values, ...places }, part),
        task,
      );
      return records.slice();
    });
  }

  /** Turns the squared distances into signed ones, in place. */
  applySides(sides: Sides, width: number, voxelSize: number, task: Task): Promise<void> {
    return withArena(this.arena.heap, (arena) => {
      const values = { ...this.withSides(arena, sides), band: width, voxelSize, limit: width * voxelSize };
      return this.kernels.run('signBand', this.cells[0] * this.cells[1], values, task);
    });
  }

  async sign(sides: Sides, width: number, voxelSize: number, task: Task): Promise<Bricks> {
    const { arena } = this;
    await this.applySides(sides, width, voxelSize, task);
    // Threads claim bricks in any order. In the order of the cells, a volume is the same each time.
    const slots = this.slots.slice();
    const sources: number[] = [];
    for (let cell = 0; cell < slots.length; cell++) if (slots[cell] >= 0) slots[cell] = sources.push(slots[cell]) - 1;
    const stored = arena.heap.f32(this.bricks, BRICK_VOXELS * this.claimed[0]);
    const signed = new Float32Array(BRICK_VOXELS * sources.length);
    sources.forEach((source, brick) =>
      signed.set(stored.subarray(BRICK_VOXELS * source, BRICK_VOXELS * (source + 1)), BRICK_VOXELS * brick),
    );
    return { slots, values: signed };
  }

  private withSides(
    arena: Arena,
    { slots, masks }: Sides,
  ): Omit<Arguments<'mesh', 'findOpenEdges'>, 'ranges' | 'output'> {
    return {
      ...cellsOf(this.grid),
      sides: arena.copy(slots),
      masks: arena.copy(masks),
      slots: this.slots.byteOffset,
      bricks: this.bricks,
    };
  }

  /** Runs a kernel that claims bricks, and again with more of them for as long as they run out. */
  private async fill(
    run: (store: Record<'slots' | 'bricks' | 'counter' | 'capacity', number>) => Promise<void>,
  ): Promise<void> {
    for (;;) {
      await run({
        slots: this.slots.byteOffset,
        bricks: this.bricks,
        counter: this.claimed.byteOffset,
        capacity: this.capacity,
      });
      if (this.claimed[0] <= this.capacity) return;
      this.grow();
    }
  }

  private grow(): void {
    const { heap } = this.arena;
    checkBricks(this.capacity + 1);
    const full = heap.u8(this.bricks, BRICK_BYTES * this.capacity);
    this.claimed[0] = this.capacity;
    // A cell that gave up its brick when it was signed may claim a second.
    this.capacity = Math.min(3 * this.capacity, 2 * this.slots.length, limits.bricks);
    this.bricks = this.arena.allocate(BRICK_BYTES * this.capacity);
    heap.u8(this.bricks, full.length).set(full);
    this.arena.release(full.byteOffset);
  }
}

/** See assembly/mesh/cones.ts. */
async function findCones(
  kernels: Kernels<'mesh'>,
  arena: Arena,
  placed: PlacedMesh,
  points: number,
  task: Task,
): Promise<number> {
  const cones = arena.allocate(32 * points);
  await inSteps(points, task, (range) => kernels.call('clearCones', { ...range, cones }));
  await inSteps(placed.count, task, (range) => kernels.call('gatherNormals', { ...placed, ...range, cones }));
  await inSteps(points, task, (range) => kernels.call('closeCones', { ...range, cones }));
  return cones;
}

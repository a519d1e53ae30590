// See assembly/meshing/half-edges.ts and boxes.ts.
import type { SurfaceTriangles } from '../../compute/meshing-kernels.ts';
import type { Task } from '../../core/task.ts';
import { withArena, type Arena } from '../heap.ts';
import type { Kernels } from '../pool.ts';
import type { Bevels } from './bevels.ts';
import { chunksOf, type Marched } from './marched.ts';
import { snappingOf } from './snapping.ts';

/** Cubes `size` wide that fill space, `across` along each axis. The first begins at −`shift`. */
export interface Partition {
  readonly size: number;
  readonly shift: number;
  readonly across: number;
}

/** What a kernel that edits one box for each chunk takes. */
export type BoxArguments = Record<'mesh' | 'across' | 'boxes' | 'items' | 'scratches' | 'capacity', number>;

const RECORD_BYTES = 32;

/** A half-edge mesh in the heap: closed, manifold, and touching itself nowhere. No coordinate is negative. */
export class EditedMesh {
  readonly kernels: Kernels<'meshing'>;
  readonly arena: Arena;
  readonly vertexCount: number;
  /** How many triangles it began with. The spare ones follow. */
  readonly firstSpare: number;
  /** No coordinate is greater. */
  readonly extent: number;
  /** A voxel's length, which is about 1. */
  readonly voxel: number;
  /** A byte for each vertex, set if it is known to lie beside the true surface. Simplifying need not keep near it. */
  readonly strays: number;
  readonly mesh: number;
  private readonly threads: number;
  private readonly slots: number;
  private readonly snapping: number;
  private readonly lengths: number;
  private roll = 0;
  private readonly vertices: number;

  private constructor(arena: Arena, { kernels, threads, grid, vertexCount, triangleCount }: Marched, bevels: number) {
    const { record, voxel } = snappingOf(grid);
    this.kernels = kernels;
    this.arena = arena;
    this.threads = threads;
    this.vertexCount = vertexCount + bevels;
    this.firstSpare = triangleCount;
    // Mending a bevel adds two triangles at most.
    this.slots = triangleCount + 2 * bevels;
    this.voxel = voxel;
    this.extent = (Math.max(...grid.size) + 1) * voxel;
    this.snapping = arena.copy(record);
    this.strays = arena.allocate(this.vertexCount);
    this.lengths = arena.copy(new Int32Array(chunksOf(this.slots)).fill(-1));
    this.mesh = arena.allocate(16);
    this.vertices = arena.allocate(RECORD_BYTES * this.vertexCount);
  }

  /** The triangles of marching cubes, with room to mend the bevels. It takes the crossings' place in memory. */
  static async of(arena: Arena, marched: Marched, bevels: Bevels | undefined, task: Task): Promise<EditedMesh> {
    const edited = new EditedMesh(arena, marched, bevels?.count ?? 0);
    const { kernels, mesh, snapping, strays, vertexCount, firstSpare } = edited;
    const counts = { mesh, vertexRecords: edited.vertices, points: vertexCount, faces: edited.slots };
    kernels.call('describeMesh', { ...counts, triangleRecords: 0 });
    const points = { firstPoint: marched.vertexCount, points: bevels?.points ?? 0 };
    await marched.each('snapVertices', vertexCount, { ...points, mesh, snapping, strays }, task.part(0, 0.3));
    marched.releaseCrossings();
    kernels.call('describeMesh', { ...counts, triangleRecords: arena.allocate(RECORD_BYTES * counts.faces) });
    kernels.call('clearSpares', { mesh, first: firstSpare });
    await marched.each('linkCubes', marched.cubeCount, { mesh, scratch: marched.scratch }, task.part(0.3, 1));
    edited.roll = arena.allocate(8 * edited.slots);
    return edited;
  }

  /** The walls of each `round` lie elsewhere, by steps of the golden ratio. A size of Infinity gives one box. */
  partition(size: number, round: number): Partition {
    if (size > this.extent) return { size: this.extent + 1, shift: 0, across: 1 };
    const shift = size * ((0.618 * round) % 1);
    return { size, shift, across: Math.floor((this.extent + shift + 0.01) / size) + 1 };
  }

  /** Tells each vertex its box. */
  settle({ size, shift }: Partition, task: Task): Promise<void> {
    return this.kernels.run('findHomes', chunksOf(this.vertexCount), { mesh: this.mesh, size, shift }, task);
  }

  /**
   * Lists the triangles of each box, after `settle`, and lends `work` the boxes' numbers in the order of their chunks.
   * `extra` says how many more triangles a box needs room for, or −1 to leave it out.
   */
  withBoxes<Result>(
    { across }: Partition,
    extra: (box: number) => number,
    task: Task,
    work: (numbers: readonly number[], values: BoxArguments, arena: Arena) => Promise<Result>,
  ): Promise<Result> {
    const { kernels, mesh, slots, firstSpare, roll, lengths } = this;
    const { heap } = this.arena;
    return withArena(heap, async (arena) => {
      const cursors = arena.zeros(4 * across ** 3);
      await kernels.run('findOwners', chunksOf(slots), { mesh, firstSpare, across, roll, lengths }, task);
      const bin = (items: number): void => {
        for (let part = 0; part < chunksOf(slots); part++)
          kernels.call('binTriangles', { mesh, part, across, roll, lengths, cursors, items });
      };
      bin(0);
      const counts = heap.u32(cursors, across ** 3);
      const boxes: [box: number, start: number, end: number][] = [];
      let [total, capacity] = [0, 0];
      for (let box = 0; box < counts.length; box++) {
        const count = counts[box];
        counts[box] = total;
        total += count;
        if (count === 0 || extra(box) < 0) continue;
        boxes.push([box, total - count, total]);
        capacity = Math.max(capacity, count + extra(box));
      }
      const items = arena.allocate(4 * total);
      bin(items);
      // The fullest first, so that the threads end together.
      boxes.sort((a, b) => b[2] - b[1] - (a[2] - a[1]));
      const scratches = arena.allocate(this.threads * kernels.call('scratchBytes', { capacity }));
      const values = { mesh, across, boxes: arena.copy(Uint32Array.from(boxes.flat())), items, scratches, capacity };
      return work(
        boxes.map(([box]) => box),
        values,
        arena,
      );
    });
  }

  count(): number {
    return this.kernels.call('liveTriangles', { mesh: this.mesh });
  }

  /** In the volume's space: those of all vertices, or of a list. */
  positions(task: Task, count = this.vertexCount, listed = 0): Promise<Float64Array> {
    const { mesh, snapping } = this;
    return withArena(this.arena.heap, async (arena) => {
      const positions = arena.allocate(24 * count);
      await this.kernels.run('worldPositions', chunksOf(count), { count, mesh, snapping, listed, positions }, task);
      return arena.heap.f64(positions, 3 * count).slice();
    });
  }

  /** What is left of the mesh, which has `count` triangles, and the numbers that its vertices had. No edit can follow. */
  async finish(count: number, task: Task): Promise<SurfaceTriangles & { readonly kept: Uint32Array }> {
    const { arena } = this;
    const [kept, corners] = [arena.allocate(4 * this.vertexCount), arena.allocate(12 * count)];
    const points = this.kernels.call('readMesh', { mesh: this.mesh, kept, corners });
    return {
      positions: await this.positions(task, points, kept),
      triangles: arena.heap.u32(corners, 3 * count).slice(),
      kept: arena.heap.u32(kept, points).slice(),
    };
  }
}

// See assembly/meshing/half-edges.ts and boxes.ts.
import type { ClosedMesh } from '../../compute/meshing-kernels.ts';
import type { Task } from '../../core/task.ts';
import { withArena, type Arena } from '../heap.ts';
import type { Kernels } from '../pool.ts';

/** Cubes `size` wide that fill space, `across` along each axis. The first begins at −`shift`. */
export interface Partition {
  readonly size: number;
  readonly shift: number;
  readonly across: number;
}

/** What a kernel that edits one box for each chunk takes. */
export type BoxArguments = Record<'mesh' | 'across' | 'boxes' | 'items' | 'scratches' | 'capacity', number>;

const RECORD_BYTES = 32;
const LINK_CHUNK = 16_384;

/** A half-edge mesh in the heap. */
export class EditedMesh {
  readonly kernels: Kernels<'meshing'>;
  readonly arena: Arena;
  readonly vertexCount: number;
  /** How many triangles it began with. The spare ones follow. */
  readonly firstSpare: number;
  /** Its greatest coordinate. */
  readonly extent: number;
  private readonly threads: number;
  private readonly slots: number;
  private readonly mesh: number;
  private readonly vertices: number;

  constructor(
    kernels: Kernels<'meshing'>,
    arena: Arena,
    threads: number,
    { positions, triangles }: ClosedMesh,
    spares: number,
  ) {
    this.kernels = kernels;
    this.arena = arena;
    this.threads = threads;
    this.vertexCount = positions.length / 3;
    this.firstSpare = triangles.length / 3;
    this.slots = this.firstSpare + spares;
    let extent = 0;
    for (let at = 0; at < positions.length; at++) if (positions[at] > extent) extent = positions[at];
    this.extent = extent;
    this.mesh = arena.allocate(16);
    this.vertices = arena.allocate(RECORD_BYTES * this.vertexCount);
    kernels.call('describeMesh', {
      mesh: this.mesh,
      vertexRecords: this.vertices,
      points: this.vertexCount,
      triangleRecords: arena.allocate(RECORD_BYTES * this.slots),
      faces: this.slots,
    });
  }

  link({ positions, triangles }: ClosedMesh, task: Task): Promise<void> {
    return withArena(this.arena.heap, (arena) => {
      const values = { mesh: this.mesh, count: this.firstSpare, chains: arena.allocate(triangles.byteLength) };
      this.kernels.call('fillMesh', { ...values, positions: arena.copy(positions), corners: arena.copy(triangles) });
      const chunks = Math.ceil(values.count / LINK_CHUNK);
      return this.kernels.run('linkEdges', chunks, { ...values, chunkSize: LINK_CHUNK }, task);
    });
  }

  /** The walls of each `round` lie elsewhere, by steps of the golden ratio. A size of Infinity gives one box. */
  partition(size: number, round: number): Partition {
    if (size > this.extent) return { size: this.extent + 1, shift: 0, across: 1 };
    const shift = size * ((0.618 * round) % 1);
    return { size, shift, across: Math.floor((this.extent + shift + 0.01) / size) + 1 };
  }

  /** Tells each vertex its box. The result gives that box's number for a vertex, until the mesh is edited. */
  settle({ size, shift, across }: Partition): (vertex: number) => number {
    this.kernels.call('findHomes', { mesh: this.mesh, size, shift });
    const bytes = this.arena.heap.u8(this.vertices, RECORD_BYTES * this.vertexCount);
    return (vertex) => {
      const home = RECORD_BYTES * vertex + 20;
      return (bytes[home + 2] * across + bytes[home + 1]) * across + bytes[home];
    };
  }

  /**
   * Lists the triangles of each box, after `settle`, and lends `work` the boxes' numbers in the order of their chunks.
   * `extra` says how many more triangles a box needs room for, or −1 to leave it out.
   */
  withBoxes<Result>(
    { across }: Partition,
    extra: (box: number) => number,
    work: (numbers: readonly number[], values: BoxArguments, arena: Arena) => Promise<Result>,
  ): Promise<Result> {
    const { kernels, mesh } = this;
    const { heap } = this.arena;
    return withArena(heap, (arena) => {
      const cursors = arena.zeros(4 * across ** 3);
      kernels.call('binTriangles', { mesh, across, cursors, items: 0 });
      const counts = heap.u32(cursors, across ** 3);
      const boxes: [box: number, start: number, end: number][] = [];
      let [total, capacity] = [0, 0];
      counts.forEach((count, box) => {
        counts[box] = total;
        total += count;
        if (count === 0 || extra(box) < 0) return;
        boxes.push([box, total - count, total]);
        capacity = Math.max(capacity, count + extra(box));
      });
      const items = arena.allocate(4 * total);
      kernels.call('binTriangles', { mesh, across, cursors, items });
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
    return this.kernels.call('liveTriangles', { mesh: this.mesh, corners: 0 });
  }

  triangles(): Uint32Array {
    const count = this.count();
    const corners = this.arena.allocate(12 * count);
    this.kernels.call('liveTriangles', { mesh: this.mesh, corners });
    return this.arena.heap.u32(corners, 3 * count).slice();
  }
}

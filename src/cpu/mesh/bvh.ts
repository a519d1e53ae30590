// See assembly/mesh/tree-build.ts and tree-search.ts.
import type { TriangleSources } from '../../compute/backend.ts';
import type { MeshKernels } from '../../compute/mesh-kernels.ts';
import type { Task } from '../../core/task.ts';
import { withArena, type Arena } from '../heap.ts';
import type { Kernels, Pool } from '../pool.ts';
import { mapPoints } from './batches.ts';
import { placeMesh, type Matrix } from './placed.ts';

export interface Bvh {
  readonly nodes: number;
  readonly frames: number;
  /** For each frame, its triangle's number in the mesh. */
  readonly numbers: number;
  readonly count: number;
  readonly firstLeaf: number;
}

/** At most this many triangles share a leaf, unless a caller that only casts rays asks for more. */
const LEAF = 4;
const CHUNK = 1024;

/** A tree that is not `framed` has only its boxes and the numbers of its triangles. */
export function buildBvh(
  kernels: Kernels<'mesh'>,
  kept: Arena,
  mesh: TriangleSources,
  matrix: Matrix,
  task: Task,
  { leaf = LEAF, framed = true } = {},
): Promise<Bvh> {
  // No leaf may be empty, and there are two at least, so a lone triangle is held twice.
  const source =
    mesh.triangles.length > 3 ? mesh : { ...mesh, triangles: Uint32Array.of(...mesh.triangles, ...mesh.triangles) };
  const count = source.triangles.length / 3;
  const depth = Math.max(Math.ceil(Math.log2(count / leaf)), 1);
  const firstLeaf = 2 ** depth;
  const nodes = kept.allocate(64 * 2 * firstLeaf);
  const frames = framed ? kept.allocate(128 * count) : 0;
  const numbers = kept.allocate(4 * count);
  return withArena(kept.heap, async (arena) => {
    const { vertices, triangles } = placeMesh(kernels, arena, source, matrix);
    const entries = arena.allocate(16 * count);
    kernels.call('placeCentroids', { vertices, triangles, count, entries });
    // The top goes a level at a time, until the subtrees are small enough to be chunks.
    const top = Math.max(depth - 11, 0);
    for (let level = 0; level <= top; level++) {
      await kernels.run(
        'splitNodes',
        2 ** level,
        { first: 2 ** level, levels: level < top ? 1 : depth - top, entries, count },
        task,
      );
    }
    const corners = arena.allocate(48 * count);
    const chunks = Math.ceil(count / CHUNK);
    await kernels.run(
      'gatherTriangles',
      chunks,
      { chunkSize: CHUNK, count, entries, vertices, triangles, corners, frames, numbers },
      task,
    );
    await kernels.run('boundNodes', chunks, { chunks, nodeCount: 2 * firstLeaf, count, corners, nodes }, task);
    if (source !== mesh) arena.heap.u32(numbers, count).fill(0);
    return { nodes, frames, numbers, count, firstLeaf };
  });
}

/** The distance from each query to the nearest triangle. `faces` gets that triangle's number, or −1 beyond the reach. */
export function searchBvh(
  kernels: Kernels<'mesh'>,
  { heap, threads }: Pool,
  tree: Bvh,
  queries: Float32Array,
  reach: number,
  task: Task,
  faces?: Int32Array,
): Promise<Float32Array> {
  return withArena(heap, (arena) => {
    const values = { ...tree, reach, chunkSize: CHUNK, scratches: arena.allocate(2048 * threads) };
    let done = 0;
    return mapPoints(heap, queries, task, async (input, queryCount, distances, part) => {
      const hits = faces ? arena.allocate(4 * (queryCount + 8)) : 0;
      await kernels.run(
        'searchTree',
        Math.ceil(queryCount / CHUNK),
        { ...values, queries: input, queryCount, distances, hits },
        part,
      );
      if (!faces) return;
      faces.set(heap.i32(hits, queryCount), done);
      done += queryCount;
      arena.release(hits);
    });
  });
}

/** The address of the tree's nodes in groups of four, as assembly/mesh/cube-search.ts lays them out. */
export function groupNodes(kernels: Kernels<'mesh'>, arena: Arena, { nodes, firstLeaf }: Bvh): number {
  const groups = arena.allocate(64 * 2 * firstLeaf);
  kernels.call('groupNodes', { nodes, nodeCount: 2 * firstLeaf, groups });
  return groups;
}

/** The address of what assembly/mesh/tree-rays.ts reads. */
export function placeForRays(kernels: Kernels<'mesh'>, arena: Arena, bvh: Bvh): number {
  return arena.copy(Uint32Array.of(groupNodes(kernels, arena, bvh), bvh.frames, bvh.numbers, bvh.count, bvh.firstLeaf));
}

export function castRays(
  kernels: Kernels<'mesh'>,
  { heap, threads }: Pool,
  tree: Bvh,
  rays: Float32Array,
  task: Task,
): ReturnType<MeshKernels['castRays']> {
  return withArena(heap, async (arena) => {
    const rayCount = rays.length / 6;
    const [shares, hits] = [arena.allocate(4 * rayCount), arena.allocate(4 * rayCount)];
    const values = {
      tree: placeForRays(kernels, arena, tree),
      chunkSize: CHUNK,
      rays: arena.copy(rays),
      rayCount,
      shares,
      hits,
      scratches: arena.allocate(512 * threads),
    };
    await kernels.run('castRays', Math.ceil(rayCount / CHUNK), values, task);
    return { shares: heap.f32(shares, rayCount).slice(), hits: heap.i32(hits, rayCount).slice() };
  });
}

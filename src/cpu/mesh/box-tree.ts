// See assembly/mesh/tree-build.ts and tree-search.ts.
import type { Task } from '../../core/task.ts';
import type { TriangleSources } from '../../summation/backend.ts';
import { withArena, type Arena } from '../heap.ts';
import type { Kernels, Pool } from '../pool.ts';
import { mapPoints } from './batches.ts';
import { placeMesh, type Matrix } from './placed.ts';

export interface BoxTree {
  readonly nodes: number;
  readonly frames: number;
  readonly count: number;
  readonly firstLeaf: number;
}

/** At most this many triangles share a leaf. */
const LEAF = 4;
const CHUNK = 1024;

export function buildBoxTree(
  kernels: Kernels,
  kept: Arena,
  mesh: TriangleSources,
  matrix: Matrix,
  task: Task,
): Promise<BoxTree> {
  // No leaf may be empty, and there are two at least.
  const source =
    mesh.triangles.length > 3 ? mesh : { ...mesh, triangles: Uint32Array.of(...mesh.triangles, ...mesh.triangles) };
  const count = source.triangles.length / 3;
  const depth = Math.max(Math.ceil(Math.log2(count / LEAF)), 1);
  const firstLeaf = 2 ** depth;
  const nodes = kept.allocate(64 * 2 * firstLeaf);
  const frames = kept.allocate(128 * count);
  return withArena(kept.heap, async (arena) => {
    const { vertices, triangles } = placeMesh(kernels, arena, source, matrix);
    const entries = arena.allocate(16 * count);
    kernels.exports.placeCentroids(vertices, triangles, count, entries);
    // The top goes a level at a time, until the subtrees are small enough to be chunks.
    const top = Math.max(depth - 11, 0);
    for (let level = 0; level <= top; level++) {
      await kernels.run('splitNodes', 2 ** level, [2 ** level, level < top ? 1 : depth - top, entries, count], task);
    }
    const corners = arena.allocate(48 * count);
    const chunks = Math.ceil(count / CHUNK);
    await kernels.run('gatherTriangles', chunks, [CHUNK, count, entries, vertices, triangles, corners, frames], task);
    await kernels.run('boundNodes', chunks, [chunks, 2 * firstLeaf, count, corners, nodes], task);
    return { nodes, frames, count, firstLeaf };
  });
}

export function searchBoxTree(
  kernels: Kernels,
  { heap, threads }: Pool,
  { nodes, frames, count, firstLeaf }: BoxTree,
  queries: Float32Array,
  reach: number,
  task: Task,
): Promise<Float32Array> {
  return withArena(heap, (arena) => {
    const tree = [reach, nodes, frames, count, firstLeaf, arena.allocate(2048 * threads)];
    return mapPoints(heap, queries, task, (input, length, output, part) =>
      kernels.run('searchTree', Math.ceil(length / CHUNK), [CHUNK, input, length, output, ...tree], part),
    );
  });
}

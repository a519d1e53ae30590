// See ranks.ts, lookouts.ts and pieces.ts in assembly/channels.
import type { TriangleSources } from '../../compute/backend.ts';
import { cellCounts } from '../../compute/cells.ts';
import type { Canvas } from '../../compute/channel-kernels.ts';
import type { Grid } from '../../compute/grid.ts';
import type { Task } from '../../core/task.ts';
import { countUp } from '../../geometry/gather.ts';
import { withArena, type Arena } from '../heap.ts';
import { buildBvh, groupNodes } from '../mesh/bvh.ts';
import { IDENTITY } from '../mesh/placed.ts';
import type { Workshop } from './workshop.ts';

/** A canvas in the heap. Each number is an address. */
export interface PlacedCanvas {
  readonly arena: Arena;
  /** The record of the whole mesh as a target. */
  readonly whole: number;
  /** That of its visible pieces, once a point has needed them. */
  pieces?: number;
}

/** A thread's scratch in any kernel that searches. */
export const SCRATCH_BYTES = 20_480;
/** About as many voxels look for the faces that can be seen. A face that all of them miss is too small to colour the inside. */
const LOOKOUTS = 40_000;
const FACES_IN_A_CHUNK = 64;
/** As in assembly/channels/pieces.ts. */
const ORIGIN_BYTES = 28;
/** 2¹⁵ rows of eight entries, as in assembly/channels/signposts.ts. */
const SIGNPOST_TABLE_BYTES = 2 ** 21;

export async function placeCanvas(shop: Workshop, kept: Arena, canvas: Canvas, task: Task): Promise<PlacedCanvas> {
  const { mesh, faces, ofFace } = canvas;
  const count = mesh.triangles.length / 3;
  const arrays = {
    positions: kept.copy(mesh.positions),
    triangles: kept.copy(mesh.triangles),
    ranks: kept.allocate(4 * count),
  };
  await withArena(kept.heap, async (arena) => {
    const bits = Math.ceil(Math.log2(4 * faces + 2));
    shop.kernels.call('rankFaces', {
      ...arrays,
      count,
      faces,
      materials: ofFace ? arena.copy(ofFace) : 0,
      table: arena.zeros(4 * 2 ** bits),
      bits,
      parents: arena.allocate(4 * count),
      areas: arena.zeros(8 * count),
    });
  });
  return { arena: kept, whole: await targetOf(shop, kept, mesh, { ...arrays, origins: 0, signposts: 0 }, task) };
}

/** The record that assembly/channels/target.ts reads. */
async function targetOf(
  { pool }: Workshop,
  kept: Arena,
  mesh: TriangleSources,
  {
    positions,
    triangles,
    ranks,
    origins,
    signposts,
  }: Record<'positions' | 'triangles' | 'ranks' | 'origins' | 'signposts', number>,
  task: Task,
): Promise<number> {
  const kernels = await pool.kernels('mesh');
  const bvh = await buildBvh(kernels, kept, mesh, IDENTITY, task);
  const { nodes, frames, numbers, count, firstLeaf } = bvh;
  const groups = groupNodes(kernels, kept, bvh);
  return kept.copy(
    Uint32Array.of(nodes, frames, numbers, count, firstLeaf, positions, triangles, ranks, origins, signposts, groups),
  );
}

/** The target of the pieces of faces that are not buried in the solid. It is the whole mesh if none can be seen. */
export function visiblePieces(
  shop: Workshop,
  { mesh, tolerance }: Canvas,
  { arena: kept, whole: target }: PlacedCanvas,
  grid: Grid,
  relief: number,
  task: Task,
): Promise<number> {
  const { kernels, pool } = shop;
  const { heap } = pool;
  const count = mesh.triangles.length / 3;
  const [x, y, z] = grid.size;
  // A ball that fills the grid has about this surface. An odd step does not fall in with the rows of a brick.
  const every = Math.ceil((x * y + y * z + z * x) / LOOKOUTS) | 1;
  return withArena(heap, async (arena) => {
    const reaches = arena.allocate(4 * count);
    heap.f32(reaches, count).fill(-1);
    const [cellsX, cellsY] = cellCounts(grid);
    const room = { scratches: arena.allocate(SCRATCH_BYTES * pool.threads), scratchBytes: SCRATCH_BYTES };
    await kernels.run('lookOut', cellsX * cellsY, { relief, target, tolerance, every, reaches, ...room }, task);

    const chunks = Math.ceil(count / FACES_IN_A_CHUNK);
    const starts = heap.u32(arena.allocate(4 * chunks), chunks);
    // The lookouts lie about √every voxels apart.
    const finest = 1.5 * Math.sqrt(every);
    const cutting = { chunkSize: FACES_IN_A_CHUNK, count, relief, target, reaches, finest, starts: starts.byteOffset };
    await kernels.run('cutPieces', chunks, { ...cutting, positions: 0, origins: 0, ranks: 0 }, task);
    let total = 0;
    starts.forEach((own, chunk) => (starts[chunk] = (total += own) - own));
    if (total === 0) return target;
    const arrays = {
      positions: kept.allocate(36 * total),
      origins: kept.allocate(ORIGIN_BYTES * total),
      ranks: kept.allocate(4 * total),
    };
    await kernels.run('cutPieces', chunks, { ...cutting, ...arrays }, task);
    const triangles = countUp(3 * total);
    const pieces = { kind: 'triangles', positions: heap.f32(arrays.positions, 9 * total), triangles } as const;
    // On a small grid a few voxels are a large detail, and searches cost little.
    const signposts = every > 1 ? kept.zeros(SIGNPOST_TABLE_BYTES) : 0;
    return targetOf(shop, kept, pieces, { ...arrays, triangles: kept.copy(triangles), signposts }, task);
  });
}

import type { Backend } from '../compute/backend.ts';
import { BRICK, cellCounts, cellIndex, INSIDE_TILE, OUTSIDE_TILE, voxelIndex } from '../compute/cells.ts';
import type { Grid } from '../compute/grid.ts';
import { MASK_BYTES, type Sides } from '../compute/sides.ts';
import type { Task } from '../core/task.ts';
import { childrenOf, keepBlocks, RUN, RUN_VOXELS, sampleRuns, TOP, topBlocks, wholeCells } from './blocks.ts';
import type { Region } from './region.ts';

/** A judge gives each block 0 if it is wholly outside, 1 if wholly inside, or this. */
export const UNDECIDED = 2;

export type Judge = (blocks: readonly number[], side: number, task: Task) => Promise<Uint8Array>;

/** Decides whole blocks where the judge can, and samples voxels only in the rest: the cost follows the surface's area. */
export async function classify(
  grid: Grid,
  judge: Judge,
  margins: Region['margins'],
  task: Task,
  backend?: Backend,
): Promise<Sides> {
  const cells = cellCounts(grid);
  const ends = wholeCells(grid);
  const slots = new Int32Array(cells[0] * cells[1] * cells[2]).fill(OUTSIDE_TILE);
  const cellAt = (blocks: readonly number[], at: number): number =>
    cellIndex(cells, blocks[at] >> 3, blocks[at + 1] >> 3, blocks[at + 2] >> 3);

  let blocks = topBlocks(ends);
  for (let side = TOP; ; side /= 2) {
    const verdicts = await judge(blocks, side, task.part(0.3 / side, 0.6 / side));
    let inside = keepBlocks(blocks, (block) => verdicts[block] === 1);
    for (let larger = side; larger > BRICK; larger /= 2) inside = childrenOf(inside, larger, ends);
    for (let at = 0; at < inside.length; at += 3) slots[cellAt(inside, at)] = INSIDE_TILE;
    blocks = keepBlocks(blocks, (block) => verdicts[block] === UNDECIDED);
    if (side === BRICK) break;
    blocks = childrenOf(blocks, side, ends);
  }

  const masks = new Uint8Array((blocks.length / 3) * MASK_BYTES);
  for (let at = 0; at < blocks.length; at += 3) slots[cellAt(blocks, at)] = at / 3;
  const take = (cell: number, start: number, values: Float32Array, first: number): void => {
    for (let n = 0; n < 64; n++) {
      const voxel = start + RUN_VOXELS[n];
      if (values[first + n] < 0) masks[slots[cell] * MASK_BYTES + (voxel >> 3)] |= 1 << (voxel & 7);
    }
  };
  const runs = childrenOf(blocks, BRICK, ends);
  const verdicts = await judge(runs, RUN, task.part(0.075, 0.2));
  const allInside = new Float32Array(64).fill(-1);
  for (let at = 0; at < runs.length; at += 3) {
    if (verdicts[at / 3] === 1) take(cellAt(runs, at), voxelIndex(runs[at], runs[at + 1], runs[at + 2]), allInside, 0);
  }
  await sampleRuns(
    grid,
    keepBlocks(runs, (run) => verdicts[run] === UNDECIDED),
    Float32Array,
    (points, part) => margins(points, part, true),
    take,
    task.part(0.2, 1),
    backend,
  );

  for (let at = 0; at < blocks.length; at += 3) {
    const mask = masks.subarray((at / 3) * MASK_BYTES, (at / 3 + 1) * MASK_BYTES);
    if (mask.every((byte) => byte === 0)) slots[cellAt(blocks, at)] = OUTSIDE_TILE;
    else if (mask.every((byte) => byte === 255)) slots[cellAt(blocks, at)] = INSIDE_TILE;
  }
  return { cells, slots, masks };
}

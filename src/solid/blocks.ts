// Cubes of voxels, listed by the x, y and z of their lowest voxel.
import type { Backend } from '../compute/backend.ts';
import { BRICK, cellCounts, cellIndex, voxelIndex } from '../compute/cells.ts';
import { inCalls } from '../compute/feed.ts';
import type { Grid } from '../compute/grid.ts';
import type { Task } from '../core/task.ts';
import type { Points } from '../summation/samples.ts';

/** The side of the largest block, and of the smallest, whose voxels are sampled together. */
export const TOP = 32;
export const RUN = 4;

export type PointArray<Numbers extends Points> = new (length: number) => Numbers;

/** The voxels of a run along a Morton curve: any 4, 8, 16 or 32 in a row lie close together. */
const runOffsets = Array.from({ length: 64 }, (_, n) =>
  [2, 1, 0].map((bit) => ((n >> bit) & 1) | ((n >> (bit + 2)) & 2)),
);
const RUN_OFFSETS = runOffsets.flat();
/** How far each voxel of a run lies from its first within a brick. */
export const RUN_VOXELS = Int32Array.from(runOffsets, ([x, y, z]) => voxelIndex(x, y, z));

/** The voxels along each axis, the last cell's spare ones included. */
export function wholeCells(grid: Grid): number[] {
  return cellCounts(grid).map((cells) => cells * BRICK);
}

export function topBlocks([sizeX, sizeY, sizeZ]: readonly number[]): number[] {
  const blocks: number[] = [];
  for (let x = 0; x < sizeX; x += TOP)
    for (let y = 0; y < sizeY; y += TOP) for (let z = 0; z < sizeZ; z += TOP) blocks.push(x, y, z);
  return blocks;
}

/** The eighths of blocks of this side, but for those that begin at or past `ends`. */
export function childrenOf(blocks: readonly number[], side: number, ends: readonly number[]): number[] {
  const half = side / 2;
  const children: number[] = [];
  for (let at = 0; at < blocks.length; at += 3) {
    for (let child = 0; child < 8; child++) {
      const x = blocks[at] + (child >> 2) * half;
      const y = blocks[at + 1] + ((child >> 1) & 1) * half;
      const z = blocks[at + 2] + (child & 1) * half;
      if (x < ends[0] && y < ends[1] && z < ends[2]) children.push(x, y, z);
    }
  }
  return children;
}

export function keepBlocks(blocks: readonly number[], keep: (block: number) => boolean): number[] {
  const kept: number[] = [];
  for (let at = 0; at < blocks.length; at += 3) if (keep(at / 3)) kept.push(blocks[at], blocks[at + 1], blocks[at + 2]);
  return kept;
}

/** For each block, the positions at these offsets (x, y, z each, in voxels) from its lowest voxel. */
export function pointsIn<Numbers extends Points>(
  { origin: [originX, originY, originZ], voxelSize }: Grid,
  blocks: ArrayLike<number>,
  offsets: readonly number[],
  Numbers: PointArray<Numbers>,
): Numbers {
  const points = new Numbers((blocks.length / 3) * offsets.length);
  const steps = Float64Array.from(offsets, (offset) => offset * voxelSize);
  for (let at = 0, to = 0; at < blocks.length; at += 3) {
    const x = originX + blocks[at] * voxelSize;
    const y = originY + blocks[at + 1] * voxelSize;
    const z = originZ + blocks[at + 2] * voxelSize;
    for (let step = 0; step < steps.length; step += 3, to += 3) {
      points[to] = x + steps[step];
      points[to + 1] = y + steps[step + 1];
      points[to + 2] = z + steps[step + 2];
    }
  }
  return points;
}

export function centresOf(grid: Grid, blocks: readonly number[], side: number): Float32Array {
  const middle = (side - 1) / 2;
  return pointsIn(grid, blocks, [middle, middle, middle], Float32Array);
}

/** How far a block's corner voxels lie from its centre. */
export function radiusOf({ voxelSize }: Grid, side: number): number {
  return (voxelSize * (side - 1) * Math.sqrt(3)) / 2;
}

/** Samples every voxel of these runs, a batch at a time, and hands `take` each run's cell, first voxel and values. */
export async function sampleRuns<Numbers extends Points>(
  grid: Grid,
  runs: readonly number[],
  Numbers: PointArray<Numbers>,
  sample: (points: Numbers, task: Task) => Promise<Float32Array>,
  take: (cell: number, voxel: number, values: Float32Array, first: number) => void,
  task: Task,
  backend?: Backend,
): Promise<void> {
  const cells = cellCounts(grid);
  await inCalls((64 * runs.length) / 3, backend, async (first, count) => {
    const start = (3 * first) / 64;
    const batch = runs.slice(start, start + (3 * count) / 64);
    const part = task.part(start / runs.length, (start + batch.length) / runs.length);
    const values = await sample(pointsIn(grid, batch, RUN_OFFSETS, Numbers), part);
    for (let at = 0; at < batch.length; at += 3) {
      const x = batch[at];
      const y = batch[at + 1];
      const z = batch[at + 2];
      take(cellIndex(cells, x >> 3, y >> 3, z >> 3), voxelIndex(x, y, z), values, (64 * at) / 3);
    }
    await task.pause();
  });
}

import type { Backend } from '../compute/backend.ts';
import {
  BRICK,
  BRICK_VOXELS,
  cellCounts,
  cellIndex,
  INSIDE_TILE,
  OUTSIDE_TILE,
  type Bricks,
  type Voxels,
} from '../compute/cells.ts';
import type { Grid } from '../compute/grid.ts';
import type { Sides } from '../compute/sides.ts';
import type { Task } from '../core/task.ts';
import type { Points } from '../summation/samples.ts';
import { childrenOf, RUN_VOXELS, sampleRuns, TOP, topBlocks, type PointArray } from './blocks.ts';
import { checkBricks } from './grid.ts';

/** The lowest voxel of every cell, with nearby cells together. */
export function allCells({ size }: Grid): number[] {
  return childrenOf(childrenOf(topBlocks(size), TOP, size), 2 * BRICK, size);
}

/** Samples a brick for each of these cells, given by their lowest voxels. Voxels past the grid's end may keep `spare`. */
export async function sampleCells<Numbers extends Points>(
  grid: Grid,
  cells: readonly number[],
  Numbers: PointArray<Numbers>,
  sample: (points: Numbers, task: Task) => Promise<Float32Array>,
  spare: number,
  task: Task,
  backend?: Backend,
): Promise<Bricks> {
  checkBricks(cells.length / 3);
  const counts = cellCounts(grid);
  const slots = new Int32Array(counts[0] * counts[1] * counts[2]).fill(OUTSIDE_TILE);
  for (let at = 0; at < cells.length; at += 3)
    slots[cellIndex(counts, cells[at] >> 3, cells[at + 1] >> 3, cells[at + 2] >> 3)] = at / 3;
  const values = new Float32Array((cells.length / 3) * BRICK_VOXELS).fill(spare);
  const take = (cell: number, voxel: number, samples: Float32Array, first: number): void => {
    const start = slots[cell] * BRICK_VOXELS + voxel;
    for (let n = 0; n < 64; n++) values[start + RUN_VOXELS[n]] = samples[first + n];
  };
  await sampleRuns(grid, childrenOf(cells, BRICK, grid.size), Numbers, sample, take, task, backend);
  return { slots, values };
}

/** Has `fill` make a brick for each cell whose slot is not a tile. One that comes out uniform becomes a tile. */
export async function buildBricks(
  wanted: Int32Array,
  { outside, inside }: Pick<Voxels, 'outside' | 'inside'>,
  fill: (cell: number, brick: Float32Array) => void,
  task: Task,
): Promise<Bricks> {
  const slots = wanted.slice();
  let room = 0;
  for (let cell = 0; cell < slots.length; cell++) if (slots[cell] >= 0) room++;
  checkBricks(room);
  const values = new Float32Array(room * BRICK_VOXELS);
  let made = 0;
  for (let cell = 0, filled = 0; cell < slots.length; cell++) {
    if (slots[cell] < 0) continue;
    const brick = values.subarray(made * BRICK_VOXELS, (made + 1) * BRICK_VOXELS);
    fill(cell, brick);
    slots[cell] = holdsOnly(brick, outside) ? OUTSIDE_TILE : holdsOnly(brick, inside) ? INSIDE_TILE : made++;
    if (++filled % 4096 === 0) await task.pause();
  }
  return {
    slots,
    values: made < 0.75 * room ? values.slice(0, made * BRICK_VOXELS) : values.subarray(0, made * BRICK_VOXELS),
  };
}

function holdsOnly(brick: Float32Array, value: number): boolean {
  const rounded = Math.fround(value);
  for (let voxel = 0; voxel < BRICK_VOXELS; voxel++) if (brick[voxel] !== rounded) return false;
  return true;
}

/** The sides of a grid's signed distances. */
export function sidesOfBricks(grid: Grid, { slots, values }: Bricks): Sides {
  const masks = new Uint8Array(values.length / 8);
  for (let byte = 0, at = 0; byte < masks.length; byte++) {
    let bits = 0;
    for (let z = 0; z < BRICK; z++) bits |= (values[at++] < 0 ? 1 : 0) << z;
    masks[byte] = bits;
  }
  return { cells: cellCounts(grid), slots, masks };
}

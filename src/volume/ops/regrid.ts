import { BRICK, BRICK_VOXELS, cellCounts, INSIDE_TILE, voxelReader } from '../../compute/cells.ts';
import { gridAt, windowOf, type Grid } from '../../compute/grid.ts';
import type { VoxelKernels } from '../../compute/voxel-kernels.ts';
import { InputError } from '../../core/errors.ts';
import type { Task } from '../../core/task.ts';
import { perAxis, type Bounds } from '../../core/vector.ts';
import { buildBricks } from '../../solid/bricks.ts';
import { boxOf, checkDense, padded } from '../../solid/grid.ts';
import type { Volume } from '../volume.ts';
import { blockReader } from './block.ts';
import { outsideFor } from './sdf-builder.ts';
import { asDistance, BOTH_SIDES, redistance } from './redistance.ts';
import { builderOn, eachCell } from './resample.ts';
import { widened } from './widen.ts';

/** Places nearer than this part of a voxel are the same. */
const SAME_PLACE = 1e-3;
/** The band on the way to larger voxels. At half the resolution it still reaches both ends of every crossed edge. */
const PASSING_BAND = 3;

/**
 * The volume on another grid, with its kind and its channels. Signed distances get a band of `band` voxels, which may
 * be Infinity. A window on the volume's own voxels keeps their values, and the source.
 */
export async function resampleVolume(
  volume: Volume,
  grid: Grid,
  band: number,
  kernels: VoxelKernels,
  task: Task,
): Promise<Volume> {
  const moved =
    volume.kind === 'sdf'
      ? await distancesOn(await asDistance(volume, task, kernels), grid, band, kernels, task)
      : await valuesOn(volume, grid, task);
  return { ...moved, channels: volume.channels, source: isWindow(volume.grid, grid) ? volume.source : undefined };
}

/** The voxels of this grid's lattice whose centres lie in the box, and `padding` more on every side. */
export function windowOver(grid: Grid, { min, max }: Bounds, padding: number): Grid {
  if (!max.every((high, axis) => high > min[axis]))
    throw new InputError("The grid's box is empty or reversed. Give the low corner first, then the high one");
  const placeOf = (point: Bounds['min'], axis: number): number => (point[axis] - grid.origin[axis]) / grid.voxelSize;
  const first = perAxis((axis) => Math.ceil(placeOf(min, axis) - SAME_PLACE));
  const size = perAxis((axis) => Math.max(Math.floor(placeOf(max, axis) + SAME_PLACE) - first[axis] + 1, 1));
  return padded(windowOf(grid, first, size), padding);
}

/** The box around the solid. For a volume that is no solid, or an empty one, it is that of the grid. */
export function contentBounds(volume: Volume): Bounds {
  const { kind, grid, slots, values } = volume;
  const { origin, voxelSize, size } = grid;
  const whole = boxOf(grid);
  if (kind !== 'sdf' && kind !== 'occupancy' && kind !== 'fog') return whole;
  const [, cellsY, cellsZ] = cellCounts(grid);
  const low = [Infinity, Infinity, Infinity];
  const high = [-Infinity, -Infinity, -Infinity];
  const take = (axis: number, index: number, reach: number): void => {
    low[axis] = Math.min(low[axis], index - reach);
    high[axis] = Math.max(high[axis], index + reach);
  };
  slots.forEach((slot, cell) => {
    if (slot < 0 && slot !== INSIDE_TILE) return;
    const row = Math.floor(cell / cellsZ);
    const first = [BRICK * Math.floor(row / cellsY), BRICK * (row % cellsY), BRICK * (cell % cellsZ)];
    if (slot < 0) return first.forEach((index, axis) => take(axis, index + (BRICK - 1) / 2, BRICK / 2));
    for (let n = 0; n < BRICK_VOXELS; n++) {
      const value = values[slot * BRICK_VOXELS + n];
      if (kind === 'sdf' ? value >= 0 : value <= 0) continue;
      const x = first[0] + (n >> 6);
      const y = first[1] + ((n >> 3) & 7);
      const z = first[2] + (n & 7);
      if (x >= size[0] || y >= size[1] || z >= size[2]) continue;
      // The ball that an inside voxel's distance spans is solid.
      const reach = kind === 'sdf' ? Math.min(-value / voxelSize, 1) : 0.5;
      take(0, x, reach);
      take(1, y, reach);
      take(2, z, reach);
    }
  });
  if (low[0] > high[0]) return whole;
  return {
    min: perAxis((axis) => Math.max(origin[axis] + low[axis] * voxelSize, whole.min[axis])),
    max: perAxis((axis) => Math.min(origin[axis] + high[axis] * voxelSize, whole.max[axis])),
  };
}

export function overlaps(first: Grid, second: Grid): boolean {
  const [a, b] = [boxOf(first), boxOf(second)];
  return [0, 1, 2].every((axis) => a.min[axis] < b.max[axis] && b.min[axis] < a.max[axis]);
}

function isWindow(from: Grid, to: Grid): boolean {
  const drift = Math.abs(to.voxelSize / from.voxelSize - 1) * Math.max(...to.size);
  return to.origin.every((coordinate, axis) => {
    const place = (coordinate - from.origin[axis]) / from.voxelSize;
    return Math.abs(place - Math.round(place)) + drift < SAME_PLACE;
  });
}

async function distancesOn(from: Volume, grid: Grid, band: number, kernels: VoxelKernels, task: Task): Promise<Volume> {
  if (band === Infinity) checkDense(grid);
  let volume = from;
  // A narrow band would slip between much larger voxels, so they are reached by halves.
  while (volume.band < Infinity && grid.voxelSize > volume.grid.voxelSize) {
    const { origin, voxelSize, size } = volume.grid;
    if (volume.band < PASSING_BAND) volume = await widened(volume, PASSING_BAND * voxelSize, kernels, task.part(0, 0));
    if (grid.voxelSize <= 2 * voxelSize) break;
    const halved = perAxis((axis) => Math.ceil(size[axis] / 2));
    volume = await measuredOn(volume, gridAt(origin, 2 * voxelSize, halved), PASSING_BAND, kernels, task.part(0, 0));
  }
  return measuredOn(volume, grid, band, kernels, task);
}

async function measuredOn(
  volume: Volume,
  grid: Grid,
  band: number,
  kernels: VoxelKernels,
  task: Task,
): Promise<Volume> {
  const outside = outsideFor(grid, band);
  const builder = await builderOn(volume, grid, band, outside, kernels, task);
  const [inner, outer] = [boxOf(grid), boxOf(volume.grid)];
  const slack = SAME_PLACE * grid.voxelSize;
  const within = [0, 1, 2].every(
    (axis) => inner.min[axis] > outer.min[axis] - slack && inner.max[axis] < outer.max[axis] + slack,
  );
  if (!within || outside > volume.outside + slack)
    await redistance(builder, { sides: BOTH_SIDES, values: 'exact' }, task, kernels);
  return builder.finish();
}

/** Linear between the voxels. Occupancy is then rounded, so that it stays 0 or 1. */
async function valuesOn(volume: Volume, grid: Grid, task: Task): Promise<Volume> {
  const { kind, outside, inside } = volume;
  const from = volume.grid;
  const step = grid.voxelSize / from.voxelSize;
  // For each axis and voxel, where it lies among the old voxels. The outermost of those hold to the grid's faces.
  const places = [0, 1, 2].map((axis) =>
    Float64Array.from({ length: BRICK * cellCounts(grid)[axis] }, (_, index) => {
      const place = (grid.origin[axis] - from.origin[axis]) / from.voxelSize + index * step;
      const last = from.size[axis] - 1;
      if (Math.abs(place - last / 2) > last / 2 + 0.5) return place < 0 ? Math.floor(place) : Math.ceil(place);
      return Math.abs(place - Math.round(place)) < SAME_PLACE ? Math.round(place) : Math.min(Math.max(place, 0), last);
    }),
  );
  const reader = blockReader(volume);
  const read = voxelReader(volume);
  const [cellsX, cellsY, cellsZ] = cellCounts(grid);
  const wanted = new Int32Array(cellsX * cellsY * cellsZ);
  const span = Math.ceil((BRICK - 1) * step) + 3;
  await eachCell(grid, task, (cell, x, y, z) => {
    wanted[cell] = reader.tileOf(Math.floor(places[0][x]), Math.floor(places[1][y]), Math.floor(places[2][z]), span);
  });

  function linear(x: number, y: number, z: number): number {
    const i = Math.floor(x);
    const j = Math.floor(y);
    const k = Math.floor(z);
    let sum = 0;
    for (let corner = 0; corner < 8; corner++) {
      const weight =
        (corner & 4 ? x - i : i + 1 - x) * (corner & 2 ? y - j : j + 1 - y) * (corner & 1 ? z - k : k + 1 - z);
      if (weight > 0) sum += weight * read(i + (corner >> 2), j + ((corner >> 1) & 1), k + (corner & 1));
    }
    return kind === 'occupancy' ? +(sum >= 0.5) : sum;
  }

  function fill(cell: number, brick: Float32Array): void {
    const row = Math.floor(cell / cellsZ);
    const [x, y, z] = [BRICK * Math.floor(row / cellsY), BRICK * (row % cellsY), BRICK * (cell % cellsZ)];
    for (let n = 0; n < BRICK_VOXELS; n++)
      brick[n] = linear(places[0][x + (n >> 6)], places[1][y + ((n >> 3) & 7)], places[2][z + (n & 7)]);
  }

  return { kind, grid, band: volume.band / step, outside, inside, ...(await buildBricks(wanted, volume, fill, task)) };
}

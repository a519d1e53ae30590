import { BRICK, BRICK_VOXELS, cellCounts, cellIndex } from '../../compute/cells.ts';
import { gridAt, type Grid } from '../../compute/grid.ts';
import { LONGEST_STEP, type VoxelKernels } from '../../compute/voxel-kernels.ts';
import type { Task } from '../../core/task.ts';
import { perAxis, type Vec3 } from '../../core/vector.ts';
import type { Volume } from '../volume.ts';
import { blockReader, MIXED } from './block.ts';
import { brickCount, SdfBuilder } from './sdf-builder.ts';

/** Voxel centres nearer than this part of a voxel are the same. */
const SAME_PLACE = 1e-4;

/** A distance volume seen on another grid. A cell is given by its lowest voxel there. */
export interface View {
  /** Its distances are known up to this, and clamped to it. */
  readonly outside: number;
  /** `OUTSIDE_TILE`, `INSIDE_TILE` or `MIXED`. */
  tileOf(x: number, y: number, z: number): number;
  /** Puts the voxels of a mixed cell into `values` from `start` on. Quickest by rising x. */
  read(x: number, y: number, z: number, values: Float32Array, start: number): void;
}

export async function withView<Result>(
  volume: Volume,
  grid: Grid,
  kernels: VoxelKernels,
  task: Task,
  work: (view: View) => Promise<Result>,
): Promise<Result> {
  const { outside, band } = volume;
  const { origin, voxelSize, size } = volume.grid;
  if (grid.voxelSize > LONGEST_STEP * voxelSize) {
    const coarser = gridAt(
      origin,
      LONGEST_STEP * voxelSize,
      perAxis((axis) => Math.ceil(size[axis] / LONGEST_STEP)),
    );
    const builder = await builderOn(volume, coarser, band / LONGEST_STEP, outside, kernels, task);
    return withView(builder.finish(), grid, kernels, task, work);
  }
  const { first, sameLattice } = placeOn(volume.grid, grid);
  const [startX, startY, startZ] = first;
  const step = sameLattice ? 1 : grid.voxelSize / voxelSize;
  const aligned = sameLattice && ((startX | startY | startZ) & 7) === 0;
  const reach = sameLattice ? BRICK : Math.ceil((BRICK - 1) * step) + 2;
  const reader = blockReader(volume);
  const cells = cellCounts(volume.grid);

  return kernels.withResampler(volume, step, (resampler) =>
    work({
      outside,
      tileOf: (x, y, z) =>
        reader.tileOf(
          Math.floor(startX + x * step),
          Math.floor(startY + y * step),
          Math.floor(startZ + z * step),
          reach,
        ),
      read(x, y, z, values, start) {
        const u = startX + x * step;
        const v = startY + y * step;
        const w = startZ + z * step;
        if (!aligned) return resampler.read(u, v, w, values, start);
        if (u + BRICK > size[0] || v + BRICK > size[1] || w + BRICK > size[2])
          return reader.read(u, v, w, BRICK, values, start);
        const from = volume.slots[cellIndex(cells, u >> 3, v >> 3, w >> 3)] * BRICK_VOXELS;
        values.set(volume.values.subarray(from, from + BRICK_VOXELS), start);
      },
    }),
  );
}

/** Where a grid's first voxel lies, in the voxels of `source`. On the same lattice, those are whole numbers. */
function placeOn({ origin, voxelSize }: Grid, grid: Grid): { first: Vec3; sameLattice: boolean } {
  const exact = perAxis((axis) => (grid.origin[axis] - origin[axis]) / voxelSize);
  const drift = Math.abs(grid.voxelSize / voxelSize - 1) * Math.max(...grid.size);
  const sameLattice = exact.every((place) => Math.abs(place - Math.round(place)) + drift < SAME_PLACE);
  return { first: sameLattice ? perAxis((axis) => Math.round(exact[axis])) : exact, sameLattice };
}

/** Visits a grid's cells in order, with the lowest voxel of each. */
export async function eachCell(
  { size }: Grid,
  task: Task,
  visit: (cell: number, x: number, y: number, z: number) => void,
): Promise<void> {
  for (let x = 0, cell = 0; x < size[0]; x += BRICK) {
    for (let y = 0; y < size[1]; y += BRICK) for (let z = 0; z < size[2]; z += BRICK) visit(cell++, x, y, z);
    await task.pause();
  }
}

/** A builder that holds a distance volume on another grid, or with another band. What the volume does not know is left unmeasured. */
export async function builderOn(
  volume: Volume,
  grid: Grid,
  band: number,
  outside: number,
  kernels: VoxelKernels,
  task: Task,
): Promise<SdfBuilder> {
  const builder = new SdfBuilder(grid, band, outside, brickCount(volume) * (2 + outside / grid.voxelSize / BRICK));
  const { first, sameLattice } = placeOn(volume.grid, grid);
  if (sameLattice) {
    const request = { first, size: grid.size, shift: 0, outside: builder.outside };
    await kernels.move(volume, request, (cell, content) => builder.put(cell, content), task.part(0, 0));
    return builder;
  }
  await withView(volume, grid, kernels, task, (view) =>
    eachCell(grid, task, (cell, x, y, z) => {
      builder.slots[cell] = view.tileOf(x, y, z);
      if (builder.slots[cell] === MIXED) copyCell(view, x, y, z, 1, builder, cell);
    }),
  );
  return builder;
}

/** Puts a mixed cell of the view into the builder, times `sign`. */
export function copyCell(
  view: View,
  x: number,
  y: number,
  z: number,
  sign: number,
  builder: SdfBuilder,
  cell: number,
): void {
  const start = builder.claim(cell);
  const { values, outside } = builder;
  view.read(x, y, z, values, start);
  if (sign < 0 || view.outside !== outside) {
    const limit = Math.min(view.outside, outside);
    for (let at = start; at < start + BRICK_VOXELS; at++) {
      const value = sign * values[at];
      values[at] = value >= limit ? outside : value <= -limit ? -outside : value;
    }
  }
  builder.settle(cell);
}

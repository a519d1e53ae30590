import { BRICK_VOXELS } from '../../compute/cells.ts';
import type { VoxelKernels } from '../../compute/voxel-kernels.ts';
import type { Task } from '../../core/task.ts';
import type { Field } from '../../field/field.ts';
import { checkDense, padded } from '../../solid/grid.ts';
import type { Volume } from '../volume.ts';
import { amountsAtSurface } from './amount.ts';
import { SdfBuilder, outsideFor } from './sdf-builder.ts';
import { asDistance, redistance } from './redistance.ts';
import { builderOn } from './resample.ts';
import { reshape } from './reshape.ts';

/** Moves the surface outward by `distance`, or inward if that is negative. The grid grows to hold it, and the band stays as wide. */
export async function offsetVolume(
  source: Volume,
  distance: number | Field,
  kernels: VoxelKernels,
  task: Task,
): Promise<Volume> {
  const volume = await asDistance(source, task.part(0, 0.1), kernels);
  if (distance === 0) return volume;
  if (typeof distance !== 'number') {
    const amounts = await amountsAtSurface(distance, volume, task.part(0.1, 0.2));
    return reshape(
      volume,
      distance,
      { amounts, levels: (by) => [by, by], value: (from, by) => from - by },
      kernels,
      task.part(0.2, 1),
    );
  }
  const { band } = volume;
  const side = distance > 0 ? 1 : -1;
  const grid = padded(volume.grid, Math.max(Math.ceil(distance / volume.grid.voxelSize), 0));
  if (band === Infinity) checkDense(grid);
  const outside = outsideFor(grid, band);

  const wide = await builderOn(volume, grid, band, outside + Math.abs(distance), kernels, task);
  if (band < Infinity || side > 0)
    await redistance(wide, { sides: [side], values: 'exact' }, task.part(0.1, 0.7), kernels);
  const moved = new SdfBuilder(grid, band, outside, wide.current().values.length / BRICK_VOXELS);
  const request = { first: [0, 0, 0], size: grid.size, shift: -distance, outside } as const;
  await kernels.move(wide.current(), request, (cell, content) => moved.put(cell, content), task.part(0.7, 0.75));
  // Behind the moved surface, a gap that has closed is still in the values.
  await redistance(moved, { sides: [side > 0 ? -1 : 1], values: 'bound' }, task.part(0.75, 1), kernels);
  return moved.finish();
}

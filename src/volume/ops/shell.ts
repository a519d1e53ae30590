import type { VoxelKernels } from '../../compute/voxel-kernels.ts';
import type { Task } from '../../core/task.ts';
import type { Field } from '../../field/field.ts';
import type { Volume } from '../volume.ts';
import { amountsAtSurface } from './amount.ts';
import { combineVolumes } from './boolean.ts';
import { offsetVolume } from './offset.ts';
import { asDistance } from './redistance.ts';
import { reshape, type Reshaping } from './reshape.ts';

export interface ShellOptions {
  readonly thickness: number | Field;
  /** Where the wall lies, seen from the surface. */
  readonly side: 'inside' | 'outside' | 'both';
}

const outerShares = { inside: 0, both: 0.5, outside: 1 };

/** Hollows a solid, leaving a wall. Parts too thin for a cavity stay solid. */
export async function shellVolume(
  source: Volume,
  { thickness, side }: ShellOptions,
  kernels: VoxelKernels,
  task: Task,
): Promise<Volume> {
  const volume = await asDistance(source, task.part(0, 0.1), kernels);
  const share = outerShares[side];
  if (typeof thickness !== 'number') {
    const amounts = await amountsAtSurface(thickness, volume, task.part(0.1, 0.2));
    warnIfThin(Math.max(amounts[0], 0), volume, task);
    const wall: Reshaping = {
      amounts,
      levels: (amount) => [Math.max(amount, 0) * (share - 1), Math.max(amount, 0) * share],
      value: (distance, amount) => Math.max(distance - amount * share, amount * (share - 1) - distance),
    };
    return reshape(volume, thickness, wall, kernels, task.part(0.2, 1));
  }
  warnIfThin(thickness, volume, task);
  const outward = thickness * share;
  const outer = await offsetVolume(volume, outward, kernels, task.part(0.1, 0.4));
  const cavity = await offsetVolume(volume, outward - thickness, kernels, task.part(0.4, 0.8));
  return combineVolumes(outer, cavity, { operation: 'difference', blend: 0 }, kernels, task.part(0.8, 1));
}

function warnIfThin(thickness: number, { grid: { voxelSize } }: Volume, task: Task): void {
  if (thickness >= 1.5 * voxelSize) return;
  task.warn(
    `A wall of ${thickness.toPrecision(3)} may have holes, as voxels are ${voxelSize.toPrecision(3)} wide; make it thicker, or raise the resolution`,
  );
}

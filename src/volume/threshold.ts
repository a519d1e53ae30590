import type { Compute } from '../compute/compute.ts';
import type { Grid } from '../compute/grid.ts';
import type { Task } from '../core/task.ts';
import type { Field } from '../field/field.ts';
import type { SolidOptions } from '../field/region.ts';
import { levelRegion } from '../solid/level-region.ts';
import { solidVolume, type SolidVolumeOptions } from './solid-volume.ts';
import type { Volume } from './volume.ts';

export interface ThresholdOptions extends SolidOptions, SolidVolumeOptions {
  /** A field that is no winding number is inside below this. */
  readonly level: number;
}

/** The solid that a field marks out. */
export async function threshold(
  field: Field,
  grid: Grid,
  options: ThresholdOptions,
  compute: Compute,
  task: Task,
): Promise<Volume> {
  const region =
    field.solid && (field.quantity === 'winding' || options.level === 0)
      ? await field.solid(options, task.part(0, 0.05, 'prepare'))
      : levelRegion(field, options, grid, compute);
  return solidVolume(region, grid, options, task.part(0.05, 1));
}

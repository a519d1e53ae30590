import type { Compute } from '../compute/compute.ts';
import type { Grid } from '../compute/grid.ts';
import type { Task } from '../core/task.ts';
import { reachOf } from '../field/extent.ts';
import { quantities, type Field } from '../field/field.ts';
import { overhangOf, type SolidOptions } from '../field/solid.ts';
import { levelRegion } from '../solid/level-region.ts';
import { regionSolid } from '../solid/region-solid.ts';
import { heightOver, isolevelOf } from './ops/isolevel.ts';
import { valuesOnFaces } from './ops/value-range.ts';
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
  const solid =
    field.solid && keepsFaces(field, options.level)
      ? await field.solid({ ...options, voxelSize: grid.voxelSize }, task.part(0, 0.05, 'prepare'))
      : regionSolid(levelRegion(field, options, grid, compute));
  return solidVolume(solid, grid, options, task.part(0.05, 1));
}

function keepsFaces({ solid, quantity }: Field, level: number): boolean {
  return solid !== undefined && (quantities[quantity].byRule || level === 0);
}

/** How far the solid may reach beyond the field's bounds. */
export function marginFor(
  field: Field,
  { level, ...solid }: Pick<ThresholdOptions, 'level' | 'thickness' | 'shell'>,
): number {
  return Math.max(overhangOf(solid), reachOf(field, level));
}

/** For a grid that was fitted to the field, with padding: says so if the solid went further than the field foretold. */
export function warnIfCutOff(field: Field, level: number, volume: Volume, task: Task): void {
  if (keepsFaces(field, level)) return;
  const isolevel = isolevelOf(volume);
  if (valuesOnFaces(volume).every((value) => heightOver(isolevel, value) >= 0)) return;
  task.warn('The solid reaches the end of the grid, and is cut off there', {
    parameter: 'grid',
    value: 'box',
    effect: 'lets you say how much of it to keep',
  });
}

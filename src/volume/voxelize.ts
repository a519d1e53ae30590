import type { Task } from '../core/task.ts';
import type { Field } from '../summation/field.ts';
import { allCells, mapVolume, sampleCells } from './bricks.ts';
import type { Compute } from './compute.ts';
import { isSignedDistanceField, isUnsignedDistanceField } from './distance-field.ts';
import { checkDense } from './grid.ts';
import { unsignedVolume } from './solid/distance-band.ts';
import { signedVolume } from './solid/signed-volume.ts';
import type { Grid, Volume } from './volume.ts';

/** A field's own values at the voxels. Distances are kept within `band` voxels, which may be Infinity; all else is dense. */
export async function voxelize(
  field: Field,
  grid: Grid,
  { band }: { band: number },
  compute: Compute,
  task: Task,
): Promise<Volume> {
  if (isSignedDistanceField(field)) {
    return signedVolume(
      await field.solid(task.part(0, 0.05, 'prepare')),
      grid,
      band,
      field.thickness,
      task.part(0.05, 1),
    );
  }
  if (isUnsignedDistanceField(field)) {
    return unsignedVolume(
      field.target.mesh,
      { frame: field.target.frame, compute },
      grid,
      band,
      task.part(0, 1, 'distance'),
    );
  }
  checkDense(grid);
  const sample = async (points: Float64Array, part: Task): Promise<Float32Array> =>
    (await field.sample(points, part, { coherent: true })).values;
  const bricks = await sampleCells(grid, allCells(grid), Float64Array, sample, 0, task.part(0, 1, 'field'));
  const kind = field.quantity;
  const dense = { kind, grid, ...bricks, band: Infinity };
  if (kind === 'winding' || kind === 'potential' || kind === 'value') return { ...dense, outside: 0, inside: 1 };
  if (kind === 'smooth-distance' || band === Infinity) {
    const outside = bricks.values.reduce((most, value) => Math.max(most, Math.abs(value)), 0) + grid.voxelSize;
    return { ...dense, outside, inside: -outside };
  }
  const limit = band * grid.voxelSize;
  return mapVolume(
    { ...dense, band, outside: limit, inside: -limit },
    (value) => Math.min(Math.max(value, -limit), limit),
    task,
  );
}

import type { Compute } from '../compute/compute.ts';
import type { Grid } from '../compute/grid.ts';
import type { Task } from '../core/task.ts';
import type { Field } from '../field/field.ts';
import { checkDense } from '../solid/grid.ts';
import { allCells, mapVolume, sampleCells } from './bricks.ts';
import { unsignedVolume } from './distance-band.ts';
import { solidVolume } from './solid-volume.ts';
import type { Volume } from './volume.ts';

/** A field's own values at the voxels. Distances are kept within `band` voxels, which may be Infinity; all else is dense. */
export async function voxelize(
  field: Field,
  grid: Grid,
  { band }: { band: number },
  compute: Compute,
  task: Task,
): Promise<Volume> {
  if (field.solid && field.quantity === 'sdf') {
    const region = await field.solid({ rule: 'nonzero', thickness: 0 }, task.part(0, 0.05, 'prepare'));
    return solidVolume(region, grid, { kind: 'sdf', band }, task.part(0.05, 1));
  }
  if (field.target) {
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

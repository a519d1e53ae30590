import { layGrid } from '../../src/graph/lay-grid.ts';
import { windingField } from '../../src/solid/winding-field.ts';
import { defaultSumOptions } from '../../src/summation/options.ts';
import { threshold } from '../../src/volume/threshold.ts';
import { recordingTask } from './compute.ts';
import { eachVoxel } from './volumes.ts';

/** Geometry to volume with no repair, and what was said on the way. */
export async function solidify(
  geometry,
  compute,
  { resolution = 32, padding = 3, voxelSize = 0, sum = {}, ...options } = {},
) {
  const { task, ...said } = recordingTask();
  const field = windingField(geometry, { ...defaultSumOptions, ...sum }, compute);
  const grid = layGrid(
    field.bounds,
    { resolution, voxelSize, padding, margin: (options.thickness ?? 0) / 2 },
    Infinity,
  ).laid;
  const settings = { kind: 'sdf', rule: 'nonzero', level: 0, band: 3, thickness: 0, ...options };
  const volume = await threshold(field, grid, settings, compute, task);
  field.release();
  return { volume, ...said };
}

/** The largest difference from a distance function, in voxels, within the volume's band. */
export function worstError(volume, distanceAt) {
  let worst = 0;
  eachVoxel(volume, (value, point) => {
    const expected = Math.min(Math.max(distanceAt(...point), volume.inside), volume.outside);
    worst = Math.max(worst, Math.abs(value - expected));
  });
  return worst / volume.grid.voxelSize;
}

export function valuesOf(volume) {
  const values = [];
  eachVoxel(volume, (value) => values.push(value));
  return values;
}

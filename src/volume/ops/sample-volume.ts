import { voxelReader } from '../../compute/cells.ts';
import { perAxis } from '../../core/vector.ts';
import type { Field } from '../../field/field.ts';
import type { Points } from '../../summation/samples.ts';
import type { Volume } from '../volume.ts';

export type Interpolation = 'linear' | 'nearest';

const POINTS_BETWEEN_PAUSES = 32_768;

/** A volume as a field. Occupancy and fog, being 1 inside and 0 outside, pass for winding numbers. */
export function volumeField(volume: Volume, interpolation: Interpolation): Field {
  const { kind, grid } = volume;
  const { origin, voxelSize, size } = grid;
  const valueAt = sampler(volume, interpolation);
  return {
    quantity: kind === 'occupancy' || kind === 'fog' ? 'winding' : kind,
    bounds: {
      min: perAxis((axis) => origin[axis] - voxelSize / 2),
      max: perAxis((axis) => origin[axis] + (size[axis] - 0.5) * voxelSize),
    },
    width: 1,
    steepness: kind === 'sdf' || kind === 'udf' || kind === 'smooth-distance' ? 1 : Infinity,
    stochastic: false,
    async sample(points, task) {
      const values = new Float32Array(points.length / 3);
      for (let first = 0; first < values.length; first += POINTS_BETWEEN_PAUSES) {
        const end = Math.min(first + POINTS_BETWEEN_PAUSES, values.length);
        for (let point = first; point < end; point++) values[point] = valueAt(points, 3 * point);
        task.progress(end / values.length);
        await task.pause();
      }
      return { values };
    },
  };
}

function sampler(volume: Volume, interpolation: Interpolation): (points: Points, at: number) => number {
  const { kind, band, outside } = volume;
  const { origin, voxelSize, size } = volume.grid;
  const read = voxelReader(volume);
  const isDistance = kind === 'sdf' || kind === 'udf' || kind === 'smooth-distance';

  function within(x: number, y: number, z: number): number {
    if (interpolation === 'nearest') return read(Math.round(x), Math.round(y), Math.round(z));
    const i = Math.floor(x);
    const j = Math.floor(y);
    const k = Math.floor(z);
    let sum = 0;
    for (let corner = 0; corner < 8; corner++) {
      const weight =
        (corner & 4 ? x - i : i + 1 - x) * (corner & 2 ? y - j : j + 1 - y) * (corner & 1 ? z - k : k + 1 - z);
      if (weight > 0) sum += weight * read(i + (corner >> 2), j + ((corner >> 1) & 1), k + (corner & 1));
    }
    return sum;
  }

  return (points, at) => {
    const u = (points[at] - origin[0]) / voxelSize;
    const v = (points[at + 1] - origin[1]) / voxelSize;
    const w = (points[at + 2] - origin[2]) / voxelSize;
    const x = Math.min(Math.max(u, 0), size[0] - 1);
    const y = Math.min(Math.max(v, 0), size[1] - 1);
    const z = Math.min(Math.max(w, 0), size[2] - 1);
    const value = within(x, y, z);
    if (x === u && y === v && z === w) return value;
    if (!isDistance) return Math.max(Math.abs(u - x), Math.abs(v - y), Math.abs(w - z)) > 0.5 ? outside : value;
    // Beyond the grid, a distance grows by the way to the grid.
    return Math.min(value + Math.hypot(u - x, v - y, w - z) * voxelSize, band === Infinity ? Infinity : outside);
  };
}

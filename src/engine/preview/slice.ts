import { voxelReader } from '../../compute/cells.ts';
import type { Grid } from '../../compute/grid.ts';
import type { Rule } from '../../compute/rule.ts';
import { InputError } from '../../core/errors.ts';
import type { Task } from '../../core/task.ts';
import { perAxis, type Bounds } from '../../core/vector.ts';
import type { Field } from '../../field/field.ts';
import { longestSide } from '../../geometry/bounds.ts';
import type { Samples } from '../../summation/samples.ts';
import type { Volume } from '../../volume/volume.ts';
import type { SliceJob, SlicePreview } from './protocol.ts';
import { rangeOf } from './range.ts';

export type SliceRequest = Pick<SliceJob, 'mode' | 'axis' | 'position' | 'bounds' | 'pixels' | 'rounds'> & {
  readonly rule: Rule;
};

/** Pixels are sampled in squares of this side, so that the queries of a packet lie together. */
const TILE = 8;
const TRIM = 0.002;

/** The box around a grid's voxels. */
export function boundsOfGrid({ origin, voxelSize, size }: Grid): Bounds {
  return {
    min: perAxis((axis) => origin[axis] - voxelSize / 2),
    max: perAxis((axis) => origin[axis] + (size[axis] - 0.5) * voxelSize),
  };
}

/** The layer of voxels that the plane passes through. */
export function sliceVolume(volume: Volume, { axis, position, rule }: SliceRequest): SlicePreview {
  const { grid } = volume;
  const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
  const [width, height] = [grid.size[u], grid.size[v]];
  const read = voxelReader(volume);
  const values = new Float32Array(width * height);
  const voxel = [0, 0, 0];
  voxel[axis] = Math.round((position - grid.origin[axis]) / grid.voxelSize);
  for (voxel[v] = 0; voxel[v] < height; voxel[v]++) {
    for (voxel[u] = 0; voxel[u] < width; voxel[u]++) {
      values[voxel[v] * width + voxel[u]] = read(voxel[0], voxel[1], voxel[2]);
    }
  }
  const picture = { bounds: boundsOfGrid(grid), width, height, values, range: rangeOf(values) };
  return { mode: 'value', quantity: volume.kind, rule, axis, ...picture, voxels: true, stochastic: false };
}

/** The centres of the pixels, tile by tile, and where each belongs in the picture. */
function layPixels({ axis, position, bounds, pixels }: SliceRequest): {
  width: number;
  height: number;
  points: Float64Array;
  places: Uint32Array;
} {
  const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
  const [sideU, sideV] = [u, v].map((along) => bounds.max[along] - bounds.min[along]);
  const [width, height] = [sideU, sideV].map((side) => Math.max(2, Math.round((pixels * side) / longestSide(bounds))));
  const points = new Float64Array(width * height * 3);
  const places = new Uint32Array(width * height);
  let count = 0;
  for (let top = 0; top < height; top += TILE) {
    for (let left = 0; left < width; left += TILE) {
      for (let y = top; y < Math.min(top + TILE, height); y++) {
        for (let x = left; x < Math.min(left + TILE, width); x++) {
          points[count * 3 + axis] = position;
          points[count * 3 + u] = bounds.min[u] + ((x + 0.5) / width) * sideU;
          points[count * 3 + v] = bounds.min[v] + ((y + 0.5) / height) * sideV;
          places[count++] = y * width + x;
        }
      }
    }
  }
  return { width, height, points, places };
}

function rootMeanSquare(values: Float32Array): number {
  return Math.sqrt(values.reduce((sum, value) => sum + value * value, 0) / values.length);
}

/** Samples a field on the plane. A stochastic one is refined in rounds, and `onRound` sees each but the last. */
export async function sliceField(
  field: Field,
  request: SliceRequest,
  task: Task,
  onRound?: (slice: SlicePreview) => unknown,
): Promise<SlicePreview> {
  const { mode, axis, bounds, rule, rounds } = request;
  if (!(longestSide(bounds) > 0)) throw new InputError('There is nothing to slice: the field has no extent');
  const { width, height, points, places } = layPixels(request);
  const { quantity, stochastic } = field;
  const exactShare = mode === 'difference' ? 0.8 : 0;
  const exact =
    mode === 'difference'
      ? await field.sample(points, task.part(0, exactShare), { coherent: true, exact: true })
      : undefined;

  function picture(samples: Samples, round: number): SlicePreview {
    const shown = mode === 'error' ? samples.errors : samples.values;
    const values = new Float32Array(places.length);
    // A deterministic method has no standard error, so that picture stays zero.
    if (shown) for (let i = 0; i < places.length; i++) values[places[i]] = shown[i] - (exact?.values[i] ?? 0);
    const error = samples.errors && rootMeanSquare(samples.errors);
    const convergence = stochastic ? { round, error } : undefined;
    const range = rangeOf(values, TRIM);
    return { mode, quantity, rule, axis, bounds, width, height, values, range, voxels: false, stochastic, convergence };
  }

  let done = 0;
  async function refine(samples: Samples): Promise<boolean> {
    if (++done >= rounds) return false;
    await onRound?.(picture(samples, done));
    return true;
  }

  const options = { coherent: true, errors: stochastic, onRound: stochastic && rounds > 1 ? refine : undefined };
  return picture(await field.sample(points, task.part(exactShare, 1), options), Math.max(done, 1));
}

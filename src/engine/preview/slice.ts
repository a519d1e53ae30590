import { voxelReader } from '../../compute/cells.ts';
import type { Rule } from '../../compute/rule.ts';
import { InputError } from '../../core/errors.ts';
import type { Task } from '../../core/task.ts';
import { quantities, type Field } from '../../field/field.ts';
import { longestSide } from '../../geometry/bounds.ts';
import { boxOf } from '../../solid/grid.ts';
import type { Samples } from '../../summation/samples.ts';
import type { Volume } from '../../volume/volume.ts';
import type { SliceJob, SlicePreview } from './protocol.ts';
import { rangeOf } from './range.ts';
import { tilter } from './tilt.ts';

export type SliceRequest = Pick<SliceJob, 'mode' | 'axis' | 'position' | 'tilt' | 'bounds' | 'pixels' | 'rounds'> & {
  readonly rule: Rule;
};

/** Pixels are sampled in squares of this side, so that the queries of a packet lie together. */
const TILE = 8;
const TRIM = 0.002;
/** The diagonal of the finest grid that a preview has, and a little more. */
const MOST_TILTED_PIXELS = 1024;

/** The voxels that the plane passes through. */
export function sliceVolume(volume: Volume, request: SliceRequest): SlicePreview {
  const picture = request.tilt ? tiltedLayer(volume, request) : layerOf(volume, request);
  const { kind, band, outside } = volume;
  const narrow = band !== Infinity && kind !== 'occupancy' && kind !== 'fog' && quantities[kind].distance;
  return {
    ...picture,
    mode: 'value',
    quantity: kind,
    rule: request.rule,
    axis: request.axis,
    range: rangeOf(picture.values),
    limit: narrow ? Math.fround(outside) : undefined,
    voxels: true,
    stochastic: false,
  };
}

type Picture = Pick<SlicePreview, 'bounds' | 'width' | 'height' | 'values'>;

/** Pixels as large as voxels, each with the value of the nearest voxel. */
function tiltedLayer(volume: Volume, request: SliceRequest): Picture {
  const { origin, voxelSize } = volume.grid;
  const { bounds } = request;
  const pixels = Math.min(Math.ceil(longestSide(bounds) / voxelSize), MOST_TILTED_PIXELS);
  const { width, height, points, places } = layPixels({ ...request, pixels });
  const read = voxelReader(volume);
  const voxelAt = (pixel: number, axis: number): number =>
    Math.round((points[3 * pixel + axis] - origin[axis]) / voxelSize);
  const values = new Float32Array(places.length);
  for (let i = 0; i < places.length; i++) values[places[i]] = read(voxelAt(i, 0), voxelAt(i, 1), voxelAt(i, 2));
  return { bounds, width, height, values };
}

function layerOf(volume: Volume, { axis, position }: SliceRequest): Picture {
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
  return { bounds: boxOf(grid), width, height, values };
}

/** The centres of the pixels, tile by tile, and where each belongs in the picture. */
function layPixels({ axis, position, tilt, bounds, pixels }: SliceRequest): {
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
  if (tilt) {
    const turn = tilter(axis, tilt);
    for (let at = 0; at < points.length; at += 3) points.set(turn([points[at], points[at + 1], points[at + 2]]), at);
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

  /** A vector or a colour is shown by its length. */
  const sizeAt = (values: Float32Array, pixel: number): number =>
    field.width === 1 ? values[pixel] : Math.hypot(...values.subarray(pixel * field.width, (pixel + 1) * field.width));

  function picture(samples: Samples, round: number): SlicePreview {
    const shown = mode === 'error' ? samples.errors : samples.values;
    const values = new Float32Array(places.length);
    // A deterministic method has no standard error, so that picture stays zero.
    if (shown)
      for (let i = 0; i < places.length; i++)
        values[places[i]] = sizeAt(shown, i) - (exact ? sizeAt(exact.values, i) : 0);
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

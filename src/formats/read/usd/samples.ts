import { keyAt, lerp, slerp } from '../scene/keys.ts';
import type { Value } from './layer.ts';

/** How values of a type pass from one sample to the next. Whole numbers and words hold. */
export type Blend = 'hold' | 'linear' | 'spherical';

/** Of a time code: frame / fps is rounded, and a value that holds must not come a frame late. */
const SLACK = 1e-6;

/** The value at a time code, or without one the first. Arrays of different lengths hold, as a changing mesh's do. */
export function sampleAt(
  times: ArrayLike<number>,
  read: (key: number) => Value | undefined,
  blend: Blend,
  code: number | undefined,
): Value | undefined {
  if (times.length === 0) return undefined;
  if (code === undefined) return read(0);
  const { key, share } = keyAt(times, code + SLACK);
  const from = read(key);
  if (share === 0 || code - times[key] < SLACK || blend === 'hold' || !(from instanceof Float64Array)) return from;
  const to = read(key + 1);
  if (!(to instanceof Float64Array) || to.length !== from.length) return from;
  return (blend === 'linear' ? lerp : slerp)(from, to, (code - times[key]) / (times[key + 1] - times[key]));
}

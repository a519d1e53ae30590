import type { Range } from './protocol.ts';

const MOST_SORTED = 8192;

/** The span of the finite values, less the share `trim` at each end: beside a point source a sum has no bound. */
export function rangeOf(values: Float32Array, trim = 0): Range {
  if (trim > 0) {
    // An odd step does not follow the columns of a picture.
    const step = Math.floor(values.length / MOST_SORTED) | 1;
    const some = Float32Array.from({ length: Math.ceil(values.length / step) }, (_, index) => values[index * step]);
    const sorted = some.filter(Number.isFinite).sort();
    const dropped = Math.floor(sorted.length * trim);
    if (sorted[dropped] < sorted[sorted.length - 1 - dropped])
      return [sorted[dropped], sorted[sorted.length - 1 - dropped]];
  }
  let low = Infinity;
  let high = -Infinity;
  for (const value of values) {
    if (!Number.isFinite(value)) continue;
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return low <= high ? [low, high] : [0, 0];
}

/** When a value is good enough. With both, it must meet both. */
export interface Goal {
  /** The largest estimated error allowed, or 0. */
  readonly tolerance: number;
  /** A value's distance from the nearest threshold. */
  readonly margin?: (value: number) => number;
}

/** Values with their estimated errors, in packet order. */
export interface Estimates {
  readonly values: Float32Array;
  readonly errors: Float32Array;
}

/** A few float32 steps: no sum can show a smaller error than this share of its value. */
const RESOLUTION = 2e-7;

/** A side is certain this many estimated errors from a threshold. Errors have long tails, hence so many. */
const CERTAIN = 6;

export function hasAim({ tolerance, margin }: Goal): boolean {
  return tolerance > 0 || margin !== undefined;
}

/** Those of the chosen queries that fall short of the goal. */
export function shortOf({ tolerance, margin }: Goal, { values, errors }: Estimates, chosen: Uint32Array): Uint32Array {
  // An estimate of an error can be small by luck, so the mean over all is added to each.
  let mean = 0;
  for (let i = 0; i < chosen.length; i++) mean += errors[chosen[i]] / chosen.length;
  const short = new Uint32Array(chosen.length);
  let count = 0;
  for (let i = 0; i < chosen.length; i++) {
    const value = values[chosen[i]];
    const error = errors[chosen[i]];
    const loose = tolerance > 0 && error > Math.max(tolerance, RESOLUTION * Math.abs(value));
    if (loose || (margin && margin(value) < CERTAIN * (error + mean))) short[count++] = chosen[i];
  }
  return short.subarray(0, count);
}

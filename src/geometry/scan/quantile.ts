const MOST_LOOKED_AT = 4096;

/** The value that this share of the values stay below, judged by a few thousand of them. */
export function quantileOf(values: ArrayLike<number>, share: number): number {
  const count = Math.min(values.length, MOST_LOOKED_AT);
  const some = Float64Array.from({ length: count }, (_, n) => values[Math.floor((n * values.length) / count)]).sort();
  return some[Math.min(Math.floor(share * count), count - 1)] ?? 0;
}

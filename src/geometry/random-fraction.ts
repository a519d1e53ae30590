/** A number between 0 and 1 that depends only on its two whole arguments. */
export function randomFraction(seed: number, stream: number): number {
  let hash = Math.imul(seed ^ Math.imul(stream, 0x9e3779b9), 0x21f0aaad);
  hash = Math.imul(hash ^ (hash >>> 15), 0x735a2d97);
  return (((hash ^ (hash >>> 15)) >>> 0) + 0.5) / 2 ** 32;
}

/** `count` numbers below `total`, which may repeat. */
export function randomPicks(count: number, total: number, stream: number): number[] {
  return Array.from({ length: count }, (_, n) => Math.floor(randomFraction(n, stream) * total));
}

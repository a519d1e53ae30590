/**
 * The counter hash behind every random choice of a sum (the multipliers are those of Wellons's lowbias32).
 * Each back end has the same function. A path's numbers are
 *
 *     key      = hash(hash(hash(hash(0, seed), packet), subdomain's node index), path)
 *     source   = subdomain's first source + hash(key, 0) % its source count
 *     roulette = (hash(key, 1) >>> 8) / 2²⁴; the path goes on while this is below its chance of having come so far
 *
 * where `packet` counts from the first query of the call, so that neither threads nor tiles change a result.
 */
export function hash(key: number, counter: number): number {
  let bits = (key + Math.imul(counter + 1, 0x9e3779b9)) | 0;
  bits = Math.imul(bits ^ (bits >>> 16), 0x7feb352d);
  bits = Math.imul(bits ^ (bits >>> 15), 0x846ca68b);
  return (bits ^ (bits >>> 16)) >>> 0;
}

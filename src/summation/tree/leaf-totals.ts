// A leaf's totals, from the source records between two words. The sums stay in local variables: that is several times faster.
import { SOURCE_WORDS } from './layout.ts';

type Records = Float32Array | Float64Array;

// Places in a node's totals.
export const LOW = 0;
export const HIGH = 3;
/** Σ |m|, then Σ |m| p. */
export const WEIGHT = 6;
/** For the mass, or for each component of area × normal: its integrals of 1, x, y, z, xx, xy, xz, yy, yz, zz. */
export const CHANNELS = 10;
export const CHANNEL = 10;
export const TOTALS = CHANNELS + 3 * CHANNEL;

export function setBox(sums: Float64Array, records: Float32Array, start: number, end: number, step: number): void {
  for (let axis = 0; axis < 3; axis++) {
    let low = Infinity;
    let high = -Infinity;
    for (let at = start + axis; at < end; at += step) {
      const value = records[at];
      if (value < low) low = value;
      if (value > high) high = value;
    }
    sums[LOW + axis] = low;
    sums[HIGH + axis] = high;
  }
}

export function setWeight(sums: Float64Array, records: Records, start: number, end: number, words: number): void {
  let total = 0,
    x = 0,
    y = 0,
    z = 0;
  for (let at = start; at < end; at += words) {
    const weight = Math.abs(records[at + 3]);
    total += weight;
    x += weight * records[at];
    y += weight * records[at + 1];
    z += weight * records[at + 2];
  }
  sums[WEIGHT] = total;
  sums[WEIGHT + 1] = x;
  sums[WEIGHT + 2] = y;
  sums[WEIGHT + 3] = z;
}

/**
 * Writes three dipole records for each triangle, at its edges' middles, with a third of its area each.
 * They have the triangle's moments up to the second, exactly.
 */
export function trianglesAsDipoles(records: Float32Array, start: number, end: number, dipoles: Float64Array): void {
  for (let at = start, to = 0; at < end; at += SOURCE_WORDS.triangles) {
    const x = records[at + 3] / 6,
      y = records[at + 7] / 6,
      z = records[at + 11] / 6;
    const area = Math.sqrt(x * x + y * y + z * z);
    for (let from = at, other = at + 8; from < at + 12; other = from, from += 4, to += SOURCE_WORDS.dipoles) {
      dipoles[to] = (records[from] + records[other]) / 2;
      dipoles[to + 1] = (records[from + 1] + records[other + 1]) / 2;
      dipoles[to + 2] = (records[from + 2] + records[other + 2]) / 2;
      dipoles[to + 3] = area;
      dipoles[to + 4] = x;
      dipoles[to + 5] = y;
      dipoles[to + 6] = z;
    }
  }
}

export function setChannel(
  sums: Float64Array,
  channel: number,
  records: Records,
  start: number,
  end: number,
  words: number,
): void {
  const strengthAt = words === SOURCE_WORDS.masses ? 3 : 4 + channel;
  let total = 0,
    x = 0,
    y = 0,
    z = 0,
    xx = 0,
    xy = 0,
    xz = 0,
    yy = 0,
    yz = 0,
    zz = 0;
  for (let at = start; at < end; at += words) {
    const strength = records[at + strengthAt];
    const px = records[at],
      py = records[at + 1],
      pz = records[at + 2];
    total += strength;
    x += strength * px;
    y += strength * py;
    z += strength * pz;
    xx += strength * px * px;
    xy += strength * px * py;
    xz += strength * px * pz;
    yy += strength * py * py;
    yz += strength * py * pz;
    zz += strength * pz * pz;
  }
  const to = CHANNELS + channel * CHANNEL;
  sums[to] = total;
  sums[to + 1] = x;
  sums[to + 2] = y;
  sums[to + 3] = z;
  sums[to + 4] = xx;
  sums[to + 5] = xy;
  sums[to + 6] = xz;
  sums[to + 7] = yy;
  sums[to + 8] = yz;
  sums[to + 9] = zz;
}

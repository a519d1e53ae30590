import { identity, type Affine } from './affine.ts';

/** Linear blend skinning: each point goes to the weighted mean of where its joints take it. */
export class Skin {
  private readonly positions: Float64Array;
  private readonly sums: Float64Array;
  private readonly totals: Float64Array;

  constructor(positions: Float64Array) {
    this.positions = positions;
    this.sums = new Float64Array(positions.length);
    this.totals = new Float64Array(positions.length / 3);
  }

  add(point: number, m: Affine, weight: number): void {
    const { positions, sums } = this;
    const x = positions[3 * point];
    const y = positions[3 * point + 1];
    const z = positions[3 * point + 2];
    sums[3 * point] += weight * (m[0] * x + m[3] * y + m[6] * z + m[9]);
    sums[3 * point + 1] += weight * (m[1] * x + m[4] * y + m[7] * z + m[10]);
    sums[3 * point + 2] += weight * (m[2] * x + m[5] * y + m[8] * z + m[11]);
    this.totals[point] += weight;
  }

  /** Moves the positions in place. A point without weights goes by `otherwise`. */
  apply(otherwise = identity): void {
    const { positions, sums, totals } = this;
    for (let point = 0; point < totals.length; point++) {
      if (totals[point] === 0) this.add(point, otherwise, 1);
      for (let at = 3 * point; at < 3 * point + 3; at++) positions[at] = sums[at] / totals[point];
    }
  }
}

/** Adds a morph target in place. Without `indices`, it has an offset for each point. False if it does not fit. */
export function addOffsets(
  positions: Float64Array,
  offsets: Float64Array,
  weight: number,
  indices?: Float64Array,
): boolean {
  if (offsets.length !== (indices ? 3 * indices.length : positions.length)) return false;
  for (let i = 0; 3 * i < offsets.length; i++) {
    const point = indices ? indices[i] : i;
    if (point >>> 0 !== point || 3 * point >= positions.length) return false;
    for (let axis = 0; axis < 3; axis++) positions[3 * point + axis] += weight * offsets[3 * i + axis];
  }
  return true;
}

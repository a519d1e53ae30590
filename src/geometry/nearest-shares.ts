import type { TriangleSources } from '../compute/backend.ts';

/** For each query, the shares of its face's second and third corner at the place nearest to it. A face may be collapsed, or −1. */
export function nearestShares(
  { positions, triangles }: TriangleSources,
  faces: Int32Array,
  queries: Float32Array,
): Float32Array {
  const shares = new Float32Array(2 * faces.length);
  for (let query = 0; query < faces.length; query++) {
    const face = faces[query];
    if (face < 0) continue;
    // Products among the two sides from the first corner, e and f, and the query's offset q from it.
    let [ee, ef, ff, eq, fq] = [0, 0, 0, 0, 0];
    for (let axis = 0; axis < 3; axis++) {
      const start = positions[3 * triangles[3 * face] + axis];
      const e = positions[3 * triangles[3 * face + 1] + axis] - start;
      const f = positions[3 * triangles[3 * face + 2] + axis] - start;
      const q = queries[3 * query + axis] - start;
      ee += e * e;
      ef += e * f;
      ff += f * f;
      eq += e * q;
      fq += f * q;
    }
    const area = ee * ff - ef * ef;
    let u = (ff * eq - ef * fq) / area;
    let v = (ee * fq - ef * eq) / area;
    if (!(u >= 0 && v >= 0 && u + v <= 1)) {
      // The nearest place on each side, and its squared distance less that of the first corner.
      const onE = within(eq / ee);
      const onF = within(fq / ff);
      const onThird = within((fq - eq + ee - ef) / (ee - 2 * ef + ff));
      const toE = onE * (onE * ee - 2 * eq);
      const toF = onF * (onF * ff - 2 * fq);
      const rest = 1 - onThird;
      const toThird = rest * (rest * ee + 2 * onThird * ef - 2 * eq) + onThird * (onThird * ff - 2 * fq);
      const least = Math.min(toE, toF, toThird);
      u = least === toE ? onE : least === toF ? 0 : rest;
      v = least === toE ? 0 : least === toF ? onF : onThird;
    }
    shares[2 * query] = u;
    shares[2 * query + 1] = v;
  }
  return shares;
}

/** Clamps to 0..1, and takes NaN for 0. */
function within(share: number): number {
  return share > 0 ? Math.min(share, 1) : 0;
}

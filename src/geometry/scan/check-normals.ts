import { NEIGHBOURS, type Neighbourhoods } from '../../compute/scan-kernels.ts';
import { quantileOf } from './quantile.ts';

/** Where this share of points disagrees with the nearest neighbour, the normals were never oriented. */
const DISORDERED = 0.15;
/** A normal is askew when its cosine with that of a well-fitting plane is below this, at 20°. */
const ASKEW = 0.94;
/** Where this share is askew, the vectors are something else: lines of sight, colours or velocities. */
const FOREIGN = 0.3;
const MOST_LOOKED_AT = 10_000;
/** Fewer comparisons than this prove nothing. */
const FEWEST = 32;

/** Whether a cloud's normals stand across the surface that its points form, and if so whether all on one side. */
export function checkNormals(around: Neighbourhoods, normals: Float32Array): 'sound' | 'unoriented' | 'foreign' {
  const { points, neighbours, planes, roughness, breadths } = around;
  // The plane through 17 points is within a few degrees of the surface's when they are this flat.
  const flat = Math.min(quantileOf(roughness, 0.5) + 1e-4, 0.025);
  let [fitted, askew, compared, opposed] = [0, 0, 0, 0];
  for (let point = 0; point < roughness.length; point += Math.ceil(roughness.length / MOST_LOOKED_AT)) {
    const other = neighbours[point * NEIGHBOURS];
    let [upright, alike, off, square] = [0, 0, 0, 0];
    for (let axis = 0; axis < 3; axis++) {
      const normal = normals[3 * point + axis];
      const step = points[3 * other + axis] - points[3 * point + axis];
      upright += normal * planes[3 * point + axis];
      alike += normal * normals[3 * other + axis];
      off += normal * step;
      square += step * step;
    }
    if (roughness[point] <= flat && breadths[point] > 0.1) {
      fitted++;
      if (Math.abs(upright) < ASKEW) askew++;
    }
    // A neighbour off the tangent plane may be on the other side of a thin wall.
    if (off * off > 0.01 * square) continue;
    compared++;
    if (alike < -0.7) opposed++;
  }
  if (fitted >= FEWEST && askew > FOREIGN * fitted) return 'foreign';
  return compared >= FEWEST && opposed > DISORDERED * compared ? 'unoriented' : 'sound';
}

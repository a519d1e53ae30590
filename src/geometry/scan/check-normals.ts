import { NEIGHBOURS, type Neighbourhoods, type ScanKernels } from '../../compute/scan-kernels.ts';
import type { Task } from '../../core/task.ts';
import { quantileOf } from './quantile.ts';
import { castRays, escapingShare, raysFrom, someOf, type Discs } from './sight.ts';

/** Where this share of points disagrees with the nearest neighbour, the normals were never oriented. */
const DISORDERED = 0.15;
/** A normal is askew when its cosine with that of a well-fitting plane is below this, at 20°. */
const ASKEW = 0.94;
/** Where this share is askew, the vectors are something else: lines of sight, colours or velocities. */
const FOREIGN = 0.3;
const MOST_LOOKED_AT = 10_000;
/** Fewer comparisons than this prove nothing. */
const FEWEST = 32;
const LINES = 2000;
/** The share of the points that must face each way. */
const LEAST_PART = 0.04;
/** More rays than this escape from under a hill, or from a room without a ceiling, which are no bodies. */
const WIDEST_MOUTH = 0.18;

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

/**
 * Whether the normals point out of a body in some parts and into it in others. Tools turn them all towards one viewpoint,
 * so that those on the far side point inward, and they agree with their neighbours except at a seam.
 */
export async function pointBothWays(discs: Discs, scans: ScanKernels, task: Task): Promise<boolean> {
  const picked = someOf(discs, LINES);
  if (picked.length === 0) return false;
  const ahead = await castRays(discs, raysFrom(discs.normals, picked, 1, 0.5), scans, task.part(0, 0.5));
  const behind = await castRays(discs, raysFrom(discs.normals, picked, -1, 0.5), scans, task.part(0.5, 1));
  for (const side of [1, -1]) {
    const [open, shut] = side > 0 ? [ahead, behind] : [behind, ahead];
    const outer = picked.filter((_, n) => open[n] < 0 && shut[n] >= 0);
    if (outer.length < LEAST_PART * picked.length) return false;
    if ((await escapingShare(discs, -side, scans, task.part(1, 1), outer)) > WIDEST_MOUTH) return false;
  }
  return true;
}

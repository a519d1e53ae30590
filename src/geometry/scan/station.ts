import type { ScanKernels } from '../../compute/scan-kernels.ts';
import type { Task } from '../../core/task.ts';
import type { Vec3 } from '../../core/vector.ts';
import { randomFraction } from '../random-fraction.ts';
import { quantileOf } from './quantile.ts';
import { castRays, type Discs } from './sight.ts';

const LOOKED_AT = 3000;

/**
 * Where the scanner stood, if the scan was made from one place within it, as that of a room is. Such a scanner spreads
 * its rays evenly, so it stands at the geometric median of the points, and their density falls as cos θ / r² from there.
 * `weights` count the points that each sample stands for.
 */
export async function stationOf(
  discs: Discs,
  weights: Float32Array,
  scans: ScanKernels,
  task: Task,
): Promise<Vec3 | undefined> {
  const {
    around: { points },
    normals,
    areas,
  } = discs;
  const picked = Array.from({ length: LOOKED_AT }, (_, n) => Math.floor(randomFraction(n, 5) * areas.length)).filter(
    (sample) => areas[sample] > 0,
  );
  let [x, y, z] = [0, 0, 0];
  // Weiszfeld's iteration.
  for (let round = 0; round < 12; round++) {
    let [sumX, sumY, sumZ, total] = [0, 0, 0, 1e-30];
    for (const sample of picked) {
      const at = 3 * sample;
      const distance = Math.sqrt((points[at] - x) ** 2 + (points[at + 1] - y) ** 2 + (points[at + 2] - z) ** 2);
      const pull = weights[sample] / (distance + 1e-3);
      sumX += pull * points[at];
      sumY += pull * points[at + 1];
      sumZ += pull * points[at + 2];
      total += pull;
    }
    [x, y, z] = [sumX / total, sumY / total, sumZ / total];
  }

  // The logarithms of the density that the scanner would give, and of the one that is there.
  const predicted: number[] = [];
  const directions: number[] = [];
  let [expected, found, expectedSquares, foundSquares, products] = [0, 0, 0, 0, 0];
  for (const sample of picked) {
    const at = 3 * sample;
    const [dx, dy, dz] = [points[at] - x, points[at + 1] - y, points[at + 2] - z];
    const distance = Math.sqrt(dx * dx + dy * dy + dz * dz) + 1e-3;
    const cosine = Math.abs(dx * normals[at] + dy * normals[at + 1] + dz * normals[at + 2]) / distance;
    const a = Math.log(Math.max(cosine, 0.1) / distance ** 2);
    const b = Math.log(weights[sample] / areas[sample]);
    predicted.push(a);
    directions.push(-dx / distance, -dy / distance, -dz / distance);
    expected += a;
    found += b;
    expectedSquares += a * a;
    foundSquares += b * b;
    products += a * b;
  }
  const { length } = picked;
  const variance = expectedSquares / length - (expected / length) ** 2;
  const covariance = products / length - (expected * found) / length ** 2;
  const correlation = covariance / Math.sqrt(variance * (foundSquares / length - (found / length) ** 2));
  // A ball is equally far from its middle everywhere, which tells nothing.
  const telling = quantileOf(predicted, 0.75) - quantileOf(predicted, 0.25) > 0.25;
  if (!(telling && correlation > 0.6 && covariance > 0.7 * variance)) return undefined;

  // A ray towards the station must pass it before it meets anything.
  const rays = { sources: Uint32Array.from(picked), directions: Float32Array.from(directions) };
  const blocked = (await castRays(discs, rays, scans, task)).filter((hit, ray) => {
    const beyond = [x, y, z].reduce(
      (sum, at, axis) => sum + (points[3 * hit + axis] - at) * directions[3 * ray + axis],
      0,
    );
    return hit >= 0 && beyond < 0;
  });
  return blocked.length < 0.1 * length ? [x, y, z] : undefined;
}

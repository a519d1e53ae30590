// Where a scanner stood within its scan, as it does in a room. It spreads its rays evenly, so it stands at the geometric
// median of its points, and their density falls as cos θ / r² from there.
import { NEIGHBOURS, type ScanKernels } from '../../compute/scan-kernels.ts';
import type { Task } from '../../core/task.ts';
import { perAxis, type Vec3 } from '../../core/vector.ts';
import { quantileOf } from './quantile.ts';
import { castRays, someOf, type Discs } from './sight.ts';

export interface Stations {
  readonly places: readonly Vec3[];
  /** The interquartile range of the logarithm of the density that they give. */
  readonly contrast: number;
}

const LOOKED_AT = 2000;
const ROUNDS = 16;
/** A ball is equally far from its middle everywhere, which tells nothing. */
const LEAST_CONTRAST = 0.25;
/** In the cloud's size: keeps a station that falls on a sample from giving it infinite density. */
const NEAREST = 0.01;

/** `count` stations that account for the density of the points. `weights` count the points that each sample stands for. */
export async function stationsOf(
  discs: Discs,
  weights: Float32Array,
  count: number,
  scans: ScanKernels,
  task: Task,
): Promise<Stations | undefined> {
  const picked = someOf(discs, LOOKED_AT);
  if (picked.length === 0) return undefined;
  const { places, densities } = fitted(discs, weights, picked, count);
  const predicted = Array.from(picked, (_, n) => Math.log(densities.reduce((sum, each) => sum + each[n], 0)));
  const found = Array.from(picked, (sample) => Math.log(densityAt(discs, weights, sample)));
  const [variance, covariance] = [covarianceOf(predicted, predicted), covarianceOf(predicted, found)];
  const correlation = covariance / Math.sqrt(variance * covarianceOf(found, found));
  const contrast = quantileOf(predicted, 0.75) - quantileOf(predicted, 0.25);
  // More stations fit more by chance. Those outside an object are farther off, so that its density falls less steeply.
  if (!(contrast > LEAST_CONTRAST && correlation > (count > 1 ? 0.75 : 0.6) && covariance > 0.7 * variance))
    return undefined;

  const nearest = Array.from(picked, (_, n) => {
    const shares = densities.map((each) => each[n]);
    return places[shares.indexOf(Math.max(...shares))];
  });
  // Of several stations, the nearest need not be the one that saw a point.
  const isSeen = (await blockedShare(discs, picked, nearest, scans, task)) < (count > 1 ? 0.2 : 0.1);
  return isSeen ? { places, contrast } : undefined;
}

/** Weiszfeld's iteration for each station, over its share of each sample (expectation and maximisation). */
function fitted(
  { around: { points }, normals }: Discs,
  weights: Float32Array,
  picked: Uint32Array,
  count: number,
): { places: Vec3[]; densities: Float64Array[] } {
  const places = startsOf(points, weights, picked, count);
  const strengths = places.map(() => 1);
  const [densities, distances] = [0, 1].map(() => places.map(() => new Float64Array(picked.length)));
  for (let round = 0; round < ROUNDS; round++) {
    const totals = new Float64Array(picked.length);
    places.forEach(([x, y, z], station) => {
      for (let n = 0; n < picked.length; n++) {
        const at = 3 * picked[n];
        const dx = points[at] - x;
        const dy = points[at + 1] - y;
        const dz = points[at + 2] - z;
        const distance = (distances[station][n] = Math.sqrt(dx * dx + dy * dy + dz * dz) + NEAREST);
        const cosine = Math.abs(dx * normals[at] + dy * normals[at + 1] + dz * normals[at + 2]) / distance;
        totals[n] += densities[station][n] = (strengths[station] * Math.max(cosine, 0.1)) / (distance * distance);
      }
    });
    for (let station = 0; station < count; station++) {
      const sums = new Float64Array(4);
      strengths[station] = 0;
      for (let n = 0; n < picked.length; n++) {
        const share = (weights[picked[n]] * densities[station][n]) / totals[n];
        const pull = share / distances[station][n];
        for (let axis = 0; axis < 3; axis++) sums[axis] += pull * points[3 * picked[n] + axis];
        sums[3] += pull;
        strengths[station] += share;
      }
      places[station] = perAxis((axis) => sums[axis] / sums[3]);
    }
  }
  return { places, densities };
}

/** The middles of groups with equally many points, made by cutting each across its longest spread. */
function startsOf(points: Float32Array, weights: Float32Array, picked: Uint32Array, count: number): Vec3[] {
  const total = picked.reduce((sum, sample) => sum + weights[sample], 0);
  const meanOf = (value: (sample: number) => number): number =>
    picked.reduce((sum, sample) => sum + weights[sample] * value(sample), 0) / total;
  const middle = perAxis((axis) => meanOf((sample) => points[3 * sample + axis]));
  if (count === 1) return [middle];
  const spreads = perAxis((axis) => meanOf((sample) => (points[3 * sample + axis] - middle[axis]) ** 2));
  const across = spreads.indexOf(Math.max(...spreads));
  const inOrder = picked.toSorted((a, b) => points[3 * a + across] - points[3 * b + across]);
  const half = count >> 1;
  let before = 0;
  const cut = inOrder.findIndex((sample) => (before += weights[sample]) > (total * half) / count);
  return [
    ...startsOf(points, weights, inOrder.subarray(0, cut), half),
    ...startsOf(points, weights, inOrder.subarray(cut), count - half),
  ];
}

/** Over a sample and its neighbours, since single cells are uneven by chance. */
function densityAt({ around: { neighbours }, areas }: Discs, weights: Float32Array, sample: number): number {
  let [weight, area] = [weights[sample], areas[sample]];
  for (const other of neighbours.subarray(sample * NEIGHBOURS, (sample + 1) * NEIGHBOURS)) {
    weight += weights[other];
    area += areas[other];
  }
  return weight / area;
}

function covarianceOf(a: readonly number[], b: readonly number[]): number {
  const meanOf = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;
  return meanOf(a.map((value, n) => value * b[n])) - meanOf(a) * meanOf(b);
}

/** The share of the samples whose ray to their target meets something before it. */
async function blockedShare(
  discs: Discs,
  sources: Uint32Array,
  targets: readonly Vec3[],
  scans: ScanKernels,
  task: Task,
): Promise<number> {
  const { points } = discs.around;
  const directions = new Float32Array(3 * sources.length);
  targets.forEach((target, ray) => {
    const way = perAxis((axis) => target[axis] - points[3 * sources[ray] + axis]);
    const length = Math.hypot(...way) || 1;
    for (let axis = 0; axis < 3; axis++) directions[3 * ray + axis] = way[axis] / length;
  });
  const beyond = (hit: number, ray: number): number =>
    targets[ray].reduce((sum, at, axis) => sum + (points[3 * hit + axis] - at) * directions[3 * ray + axis], 0);
  const hits = await castRays(discs, { sources, directions }, scans, task);
  return hits.filter((hit, ray) => hit >= 0 && beyond(hit, ray) < 0).length / sources.length;
}

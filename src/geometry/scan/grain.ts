// What a cloud looks like from a few of its points, within ever larger balls: a line, a surface, or a bulk.
import { addSquare, leastAxis } from '../fit-plane.ts';
import { quantileOf } from './quantile.ts';

/** Why a point's nearest neighbours may not show the surface that it lies on. */
export interface Grain {
  /** How many neighbours lie on the point's own scan line, before another line is met. 0 where there are no lines. */
  readonly lineLength: number;
  /** Whether the points scatter about a surface as noise does, and do not fill a slab or grow on it as plants do. */
  readonly gaussian: boolean;
}

interface Ball {
  readonly count: number;
  /** Squared. */
  readonly radius: number;
  readonly shape: 'line' | 'strip' | 'disc' | 'bulk';
  readonly normal: Float64Array;
}

const PROBES = 48;
/** A probe looks at the node of the k-d tree around it that has between this many points and twice as many. */
const NODE = 4096;
/** Each ball has twice the squared radius of the one before. The last has a radius of 0.5. */
const BALLS = 36;
/** In the cloud's size. A line that has met no other within this radius is a wire. */
export const WIDEST_GAP = 0.3;

/** `points` are sorted, and in a local frame. */
export function grainOf(points: Float32Array): Grain {
  const count = points.length / 3;
  const depth = Math.max(Math.floor(Math.log2(count / NODE)), 0);
  const lengths: number[] = [];
  const kurtoses: number[] = [];
  for (let n = 0; n < PROBES; n++) {
    const place = (n + 0.382) / PROBES;
    const node = Math.floor(place * 2 ** depth);
    const near = points.subarray(3 * firstInNode(node, depth, count), 3 * firstInNode(node + 1, depth, count));
    const probe = points.subarray(3 * Math.floor(place * count));
    const balls = ballsAround(probe, near);
    const disc = balls.findLastIndex(({ shape }) => shape === 'disc');
    const line = balls.findLastIndex(({ shape }, at) => shape === 'line' && at < disc);
    // A thin tube is a line too, from afar. From close by it is a surface, and in between a bulk.
    const isTube = balls[0]?.shape === 'disc' && balls.slice(0, line).some(({ shape }) => shape === 'bulk');
    lengths.push(line >= 0 && !isTube && balls[line + 1].radius <= WIDEST_GAP ** 2 ? balls[line].count : 0);
    const smooth = balls.find((ball) => ball.shape === 'disc' && ball.count > 50);
    if (smooth) kurtoses.push(kurtosisIn(smooth, probe, near));
  }
  // Gaussian noise has a kurtosis of 3, an evenly filled slab 1.8, and the two sides of a wall 1.
  const kurtosis = quantileOf(kurtoses, 0.5);
  return {
    lineLength: quantileOf(lengths, 0.45),
    gaussian: kurtoses.length > PROBES / 4 && kurtosis > 2.25 && kurtosis < 3.8,
  };
}

/** The first point of a node, which is counted within its level. */
export function firstInNode(node: number, depth: number, count: number): number {
  return Math.floor((node * count) / 2 ** depth);
}

/** Those that hold a dozen points or more, from the smallest up. */
function ballsAround(probe: Float32Array, points: Float32Array): Ball[] {
  // For each shell between two balls: the squares as `addSquare` keeps them, the sums of x, y and z, and the count.
  const shells = Array.from({ length: BALLS }, () => new Float64Array(10));
  const smallest = 0.25 / 2 ** (BALLS - 1);
  for (let at = 0; at < points.length; at += 3) {
    const x = points[at] - probe[0];
    const y = points[at + 1] - probe[1];
    const z = points[at + 2] - probe[2];
    const shell = shells[Math.max(Math.ceil(Math.log2((x * x + y * y + z * z) / smallest)), 0)];
    if (!shell) continue;
    addSquare(shell, x, y, z, 1);
    shell[6] += x;
    shell[7] += y;
    shell[8] += z;
    shell[9]++;
  }
  const balls: Ball[] = [];
  const sums = new Float64Array(10);
  shells.forEach((shell, index) => {
    for (let at = 0; at < 10; at++) sums[at] += shell[at];
    if (sums[9] < 12 || shell[9] === 0) return;
    const spread = sums.slice(0, 6);
    addSquare(spread, sums[6], sums[7], sums[8], -1 / sums[9]);
    const [xx, yy, zz, xy, xz, yz] = spread;
    const minors = (xx * yy + xx * zz + yy * zz - xy * xy - xz * xz - yz * yz) / ((xx + yy + zz) ** 2 || 1);
    // The two lesser variances, as shares of the sum of all three.
    const normal = new Float64Array(3);
    const least = leastAxis(spread, normal);
    const middle = (1 - least) / 2 - Math.sqrt(Math.max((1 - least) ** 2 / 4 - minors + least * (1 - least), 0));
    const shape = middle < 0.05 ? 'line' : least > 0.2 * middle ? 'bulk' : middle > 0.2 ? 'disc' : 'strip';
    balls.push({ count: sums[9], radius: smallest * 2 ** index, shape, normal });
  });
  return balls;
}

function kurtosisIn({ radius, normal }: Ball, probe: Float32Array, points: Float32Array): number {
  const heights: number[] = [];
  for (let at = 0; at < points.length; at += 3) {
    const x = points[at] - probe[0];
    const y = points[at + 1] - probe[1];
    const z = points[at + 2] - probe[2];
    if (x * x + y * y + z * z <= radius) heights.push(x * normal[0] + y * normal[1] + z * normal[2]);
  }
  const moment = (about: number, power: number): number =>
    heights.reduce((sum, height) => sum + (height - about) ** power, 0) / heights.length;
  const mean = moment(0, 1);
  return moment(mean, 4) / (moment(mean, 2) ** 2 || 1);
}

// The methods are generic over a kernel's class, so each is compiled once for each kernel, with the kernel inlined.
import { least, splat } from '../shared/lanes';
import { Job } from './job';
import { leastLane, NEAREST, squaredDistance } from './packet';
import { diagonalOf } from './tree';

/** `parameter` is the job's, and `nearest` the packet's field of that name. A kernel has no state. */
export interface Kernel {
  /** Whether the packet's `NEAREST` must be found first. */
  needsNearest(): bool;
  /** One source's term at four queries. */
  source(source: usize, x: v128, y: v128, z: v128, parameter: v128, nearest: v128): v128;
  /** A node's far field at four queries. */
  series(node: usize, order: u32, x: v128, y: v128, z: v128, parameter: v128, nearest: v128): v128;
  /** The square of the length that is held against a node's diagonal, from the squared distance to its centre. */
  clearance(node: usize, squared: v128, parameter: v128, nearest: v128): v128;
  /** The field's value from a finished sum. */
  value(job: Job, sum: f32, nearest: f32): f32;
  /** The size of the value's derivative by the sum, which scales a standard error. */
  slope(job: Job, sum: f32): f32;
}

// @inline
export function kernelOf<K extends Kernel>(): K {
  return changetype<K>(0);
}

// @inline
function quadClearance<K extends Kernel>(quad: usize, node: usize, parameter: v128): v128 {
  return kernelOf<K>().clearance(node, squaredDistance(quad, node), parameter, v128.load(quad, NEAREST));
}

/** The least squared clearance in the packet: its nearest query decides for all. */
// @inline
export function packetClearance<K extends Kernel>(job: Job, packet: usize, node: usize): f32 {
  const parameter = splat(job.parameter);
  const low = least(quadClearance<K>(packet, node, parameter), quadClearance<K>(packet + 16, node, parameter));
  const high = least(quadClearance<K>(packet + 32, node, parameter), quadClearance<K>(packet + 48, node, parameter));
  return leastLane(least(low, high));
}

export function farFieldRatio<K extends Kernel>(job: Job, packet: usize, node: usize): f32 {
  return sqrt<f32>(packetClearance<K>(job, packet, node)) / diagonalOf(node);
}

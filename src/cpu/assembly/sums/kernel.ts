// The methods are generic over a kernel's class, so each is compiled once for each kernel, with the kernel inlined.
import { least } from '../shared/lanes';
import { Call } from './call';
import { leastLane, NEAREST, squaredDistance } from './packet';

/** `nearest` is the packet's field of that name. A kernel has no state. */
export interface Kernel {
  /** The call's parameter, in the form in which the methods below want it. */
  parameter(call: Call): f32;
  /** Whether the packet's `NEAREST` must be found first. */
  needsNearest(): bool;
  /** One source's term at four queries. */
  source(source: usize, x: v128, y: v128, z: v128, parameter: v128, nearest: v128): v128;
  /** A node's far field at four queries. */
  series(node: usize, order: u32, x: v128, y: v128, z: v128, parameter: v128, nearest: v128): v128;
  /**
   * The square of the length that is held against a node's diagonal, from the squared distance to its centre.
   * It is infinite where every term of the node is 0.
   */
  clearance(node: usize, squared: v128, parameter: v128, nearest: v128): v128;
  /** The field's value from a finished sum. */
  value(call: Call, sum: f32, nearest: f32): f32;
  /** The size of the value's derivative by the sum, which scales a standard error. */
  slope(call: Call, sum: f32): f32;
}

// @inline
export function kernelOf<K extends Kernel>(): K {
  return changetype<K>(0);
}

// @inline
function quadClearance<K extends Kernel>(quad: usize, node: usize, parameter: v128): v128 {
  return kernelOf<K>().clearance(node, squaredDistance(quad, node), parameter, v128.load(quad, NEAREST));
}

/** The least squared clearance among 16 lanes. */
// @inline
export function leastClearance<K extends Kernel>(lanes: usize, node: usize, parameter: v128): f32 {
  const low = least(quadClearance<K>(lanes, node, parameter), quadClearance<K>(lanes + 16, node, parameter));
  const high = least(quadClearance<K>(lanes + 32, node, parameter), quadClearance<K>(lanes + 48, node, parameter));
  return leastLane(least(low, high));
}

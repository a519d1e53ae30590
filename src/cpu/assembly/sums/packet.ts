// A packet is 16 or 32 queries that share every decision. It is named by its address in the thread's scratch memory,
// where each field below has a float for each lane. A quad is four lanes: the packet's address plus a multiple of 16.
import { dot, least, splat, sub } from '../shared/lanes';
import { Call } from './call';
import { word } from './tree';

export const X: usize = 0;
export const Y: usize = 128;
export const Z: usize = 256;
/** The distance to the nearest source, for a kernel that asks for it. */
export const NEAREST: usize = 384;
/** The sum so far, and what rounding took from it. */
export const SUM: usize = 512;
export const LOST: usize = 640;
export const VARIANCE: usize = 768;
/** What the last run over a list gave. */
export const RUN: usize = 896;
/** The stochastic method's: a swap's children, a path's correction, and a subdomain's sums of those and their squares. */
export const CHILDREN: usize = 1024;
export const PATH: usize = 1152;
export const PATHS: usize = 1280;
export const SQUARES: usize = 1408;
/** float64 counts over all packets that had this address. */
const EVALUATIONS: usize = 1536;
const NODES_VISITED: usize = 1544;
/** Lanes that hold a query of their own. The rest repeat the last. */
const USED: usize = 1552;
/** The address past the last quad. */
const END: usize = 1556;
/** The kernel's `parameter`, in four lanes. V8 rebuilds a splat in every round of a loop, but keeps what was loaded. */
export const PARAMETER: usize = 1568;
/** Three lists of `LIST_BYTES`. */
export const LISTS: usize = 1600;
export const LIST_BYTES: usize = 832;
export const PACKET_BYTES: u32 = 4160;
/** Each thread has room for this many packets. */
export const PACKETS: u32 = 5;

/** Makes a packet whose sums are zero and whose queries are still to be written. */
export function beginPacket(packet: usize, lanes: u32, used: u32): void {
  store<u32>(packet, used, USED);
  store<usize>(packet, packet + 4 * lanes, END);
  clear(packet, SUM);
  clear(packet, LOST);
  clear(packet, VARIANCE);
}

export function loadPacket(call: Call, packet: usize, lanes: u32, first: u32): void {
  const used = min(lanes, call.queryCount - first);
  beginPacket(packet, lanes, used);
  for (let lane: u32 = 0; lane < lanes; lane++) {
    const query = call.queries + 12 * (first + min(lane, used - 1));
    store<f32>(packet + 4 * lane, load<f32>(query), X);
    store<f32>(packet + 4 * lane, load<f32>(query, 4), Y);
    store<f32>(packet + 4 * lane, load<f32>(query, 8), Z);
  }
}

// @inline
export function usedLanes(packet: usize): u32 {
  return load<u32>(packet, USED);
}

// @inline
export function endOf(packet: usize): usize {
  return load<usize>(packet, END);
}

// @inline
export function clear(packet: usize, field: usize): void {
  for (let quad = packet, end = endOf(packet); quad < end; quad += 16) v128.store(quad + field, splat(0));
}

// @inline
export function countEvaluations(packet: usize, each: u32): void {
  store<f64>(packet, load<f64>(packet, EVALUATIONS) + f64(each) * f64(usedLanes(packet)), EVALUATIONS);
}

// @inline
export function countVisits(packet: usize, each: u32): void {
  store<f64>(packet, load<f64>(packet, NODES_VISITED) + f64(each) * f64(usedLanes(packet)), NODES_VISITED);
}

/** From a quad's queries to a point source or a node's centre. */
// @inline
export function squaredDistance(quad: usize, record: usize): v128 {
  const dx = sub(word(record, 0), v128.load(quad, X));
  const dy = sub(word(record, 1), v128.load(quad, Y));
  const dz = sub(word(record, 2), v128.load(quad, Z));
  return dot(dx, dy, dz, dx, dy, dz);
}

// @inline
export function leastLane(lanes: v128): f32 {
  const pairs = least(lanes, v128.shuffle<f32>(lanes, lanes, 2, 3, 0, 1));
  return f32x4.extract_lane(least(pairs, v128.shuffle<f32>(pairs, pairs, 1, 0, 3, 2)), 0);
}

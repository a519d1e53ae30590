// A packet is 16 queries that share every decision. It is named by its address in the thread's scratch memory, where
// each field below has 16 floats. A quad is four of its lanes: the packet's address plus 0, 16, 32 or 48.
import { dot, least, sub } from '../shared/lanes';
import { Job } from './job';
import { word } from './tree';

export const LANES: u32 = 16;
export const FIELD_BYTES: usize = 64;

export const X: usize = 0;
export const Y: usize = 64;
export const Z: usize = 128;
/** The distance to the nearest source, for a kernel that asks for it. */
export const NEAREST: usize = 192;
/** The sum so far, and what rounding took from it. */
export const SUM: usize = 256;
export const LOST: usize = 320;
export const VARIANCE: usize = 384;
/** What the last run over a list gave. */
export const RUN: usize = 448;
/** The stochastic method's: one path's correction, and a subdomain's sums of those and of their squares. */
export const PATH: usize = 512;
export const PATHS: usize = 576;
export const SQUARES: usize = 640;
/** float64 counts over all of the thread's packets. */
const EVALUATIONS: usize = 704;
const NODES_VISITED: usize = 712;
/** Lanes that hold a query of their own. The rest repeat the last. */
const USED: usize = 720;
/** Three lists of `LIST_BYTES`. */
export const LISTS: usize = 1024;
export const LIST_BYTES: usize = 1024;
export const SCRATCH_BYTES: u32 = 4096;

export function loadPacket(job: Job, packet: usize, first: u32): void {
  const used = min(LANES, job.queryCount - first);
  store<u32>(packet, used, USED);
  for (let lane: u32 = 0; lane < LANES; lane++) {
    const query = job.queries + 12 * (first + min(lane, used - 1));
    store<f32>(packet + 4 * lane, load<f32>(query), X);
    store<f32>(packet + 4 * lane, load<f32>(query, 4), Y);
    store<f32>(packet + 4 * lane, load<f32>(query, 8), Z);
  }
  clear(packet + SUM);
  clear(packet + LOST);
  clear(packet + VARIANCE);
}

// @inline
export function usedLanes(packet: usize): u32 {
  return load<u32>(packet, USED);
}

// @inline
export function clear(field: usize): void {
  const zero = f32x4.splat(0);
  v128.store(field, zero);
  v128.store(field, zero, 16);
  v128.store(field, zero, 32);
  v128.store(field, zero, 48);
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

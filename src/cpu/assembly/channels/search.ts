// The nearest triangle for a packet of eight points, where the highest rank wins among those that are equally near.
//
// Most packets are a few voxels wide and lie at the surface. So boxes and triangles are first tried against the ball around the
// packet, which is one point's work, and leaves the lanes free for the four grandchildren of a node.
import { endOf, firstOf } from '../mesh/tree-build';
import { anyBelow, toBox, toTriangle } from '../mesh/tree-search';
import { FRAME_BYTES, linear, OUTWARD } from '../mesh/triangle-distance';
import { xOf, yOf, zOf } from '../mesh/vertices';
import { add, dot, least, most, mul, splat, sub } from '../shared/lanes';
import { COUNT, FIRST_LEAF, FRAMES, GROUPS, NODES, rankOf } from './target';

/** The bit of a rank that is set for a point in front of the triangle, so that each side of a card shows its own face. */
export const FACING = 1 << 18;

/** A thread's scratch has eight lanes of each of these, and then a stack of nodes with their distances. */
export const SEARCH_BYTES = 1024;
const X = 0;
const Y = 32;
const Z = 64;
const OFF_CENTRE = 96;
const NEAREST = 128;
/** The squared distance within which a triangle may still win. */
const LIMIT = 160;
const WINNER_DISTANCE = 192;
const WINNER_RANK = 224;
const WINNER = 256;
const STACK = 288;
/** A ball of more voxels than this lets too much through, so each point is tried against every box, as it always is against a leaf's. */
const WIDE: f32 = 4;
/** The most voxels between the first point of a packet and another, on any axis. */
const SPREAD: f32 = 5;

/** The frame that last won, which the next search tries first. */
let hint: usize = 0;

/** What is found depends on the searches since this call only in its last bits, and never on those before. */
export function startSearches(target: usize): void {
  hint = load<usize>(target, FRAMES);
}

// @inline
function mostOf(lanes: v128): v128 {
  const pairs = most(lanes, v128.shuffle<f32>(lanes, lanes, 2, 3, 0, 1));
  return most(pairs, v128.shuffle<f32>(pairs, pairs, 1, 0, 3, 2));
}

/** Enters a triangle for the four points from `lanes` on, and gives how far from the centre another may be and still win. */
// @inline
function enter(lanes: usize, frame: usize, squared: v128, rank: v128, tolerance: v128): v128 {
  const distance = f32x4.sqrt(squared);
  const nearest = least(v128.load(lanes, NEAREST), distance);
  const limit = add(nearest, tolerance);
  const height = linear(frame + 12, v128.load(lanes, X), v128.load(lanes, Y), v128.load(lanes, Z));
  const own = v128.or(rank, v128.and(f32x4.gt(height, splat(0)), i32x4.splat(FACING)));
  const outranks = i32x4.gt_s(own, v128.load(lanes, WINNER_RANK));
  const wins = v128.and(
    f32x4.le(distance, limit),
    v128.or(outranks, f32x4.gt(v128.load(lanes, WINNER_DISTANCE), limit)),
  );
  v128.store(lanes, nearest, NEAREST);
  v128.store(lanes, mul(limit, limit), LIMIT);
  v128.store(lanes, v128.bitselect(distance, v128.load(lanes, WINNER_DISTANCE), wins), WINNER_DISTANCE);
  v128.store(lanes, v128.bitselect(own, v128.load(lanes, WINNER_RANK), wins), WINNER_RANK);
  v128.store(lanes, v128.bitselect(i32x4.splat(<i32>frame), v128.load(lanes, WINNER), wins), WINNER);
  return add(limit, v128.load(lanes, OFF_CENTRE));
}

/** Gives the ball's new reach, or −1 if the triangle is too far from every point. */
function tryTriangle(scratch: usize, target: usize, frame: usize, tolerance: f32): f32 {
  const first = toTriangle(frame, v128.load(scratch, X), v128.load(scratch, Y), v128.load(scratch, Z));
  const last = toTriangle(frame, v128.load(scratch, X + 16), v128.load(scratch, Y + 16), v128.load(scratch, Z + 16));
  if (!anyBelow(first, last, v128.load(scratch, LIMIT), v128.load(scratch, LIMIT + 16))) return -1;
  const rank = i32x4.splat(rankOf(target, frame));
  const reach = enter(scratch, frame, first, rank, splat(tolerance));
  return xOf(mostOf(most(reach, enter(scratch + 16, frame, last, rank, splat(tolerance)))));
}

/** At most the squared distance from a point to a triangle: its height, and the most that it lies outside one edge. */
// @inline
function leastToTriangle(frame: usize, x: v128, y: v128, z: v128): f32 {
  const along = add(dot(v128.load(frame), v128.load(frame, 16), v128.load(frame, 32), x, y, z), v128.load(frame, 48));
  const at = frame + OUTWARD;
  const outward = add(dot(v128.load(at), v128.load(at, 16), v128.load(at, 32), x, y, z), v128.load(at, 48));
  const beyond = abs(xOf(along)) - load<f32>(at, 12);
  const aside = xOf(most(mostOf(f32x4.replace_lane(outward, 3, beyond)), splat(0)));
  const height = f32x4.extract_lane(along, 3);
  return height * height + aside * aside;
}

/** How far a point lies outside the four boxes of a group along one of their axes, squared. */
// @inline
function pastBoxes(group: usize, axis: i32, x: v128, y: v128, z: v128): v128 {
  const row = group + (axis << 4);
  const place = add(dot(v128.load(row), v128.load(row, 64), v128.load(row, 128), x, y, z), v128.load(row, 192));
  const past = most(sub(f32x4.abs(place), v128.load(group + (axis << 6), 48)), splat(0));
  return mul(past, past);
}

// @inline
function isNearAny(scratch: usize, box: usize): bool {
  const first = toBox(box, v128.load(scratch, X), v128.load(scratch, Y), v128.load(scratch, Z));
  const last = toBox(box, v128.load(scratch, X + 16), v128.load(scratch, Y + 16), v128.load(scratch, Z + 16));
  return anyBelow(first, last, v128.load(scratch, LIMIT), v128.load(scratch, LIMIT + 16));
}

/** Where the packet that starts at `first` ends: after eight points, or before one that lies far from the first. */
// @inline
export function packetEnd(first: usize, end: usize): usize {
  let at = first + 16;
  for (; at < min(first + 128, end); at += 16)
    if (i32x4.bitmask(f32x4.gt(f32x4.abs(sub(v128.load(at), v128.load(first))), splat(SPREAD))) & 7) break;
  return at;
}

/** Lays out a packet, and gives the middle of its box. */
// @inline
function startPacket(scratch: usize, first: usize, end: usize): v128 {
  let low = splat(Infinity);
  let high = splat(-Infinity);
  for (let lane: usize = 0; lane < 8; lane++) {
    const given = i32x4.replace_lane(v128.load(min(first + (lane << 4), end - 16)), 3, 0);
    // A point that is not finite would hide the tree from the others.
    const point = v128.and(given, f32x4.lt(f32x4.abs(given), splat(1e18)));
    v128.store32_lane(scratch + (lane << 2), point, 0, X);
    v128.store32_lane(scratch + (lane << 2), point, 1, Y);
    v128.store32_lane(scratch + (lane << 2), point, 2, Z);
    low = least(low, point);
    high = most(high, point);
  }
  const centre = mul(add(low, high), splat(0.5));
  for (let lanes = scratch; lanes < scratch + 32; lanes += 16) {
    const x = sub(v128.load(lanes, X), splat(xOf(centre)));
    const y = sub(v128.load(lanes, Y), splat(yOf(centre)));
    const z = sub(v128.load(lanes, Z), splat(zOf(centre)));
    v128.store(lanes, f32x4.sqrt(dot(x, y, z, x, y, z)), OFF_CENTRE);
    v128.store(lanes, splat(Infinity), NEAREST);
    v128.store(lanes, splat(Infinity), LIMIT);
    v128.store(lanes, splat(Infinity), WINNER_DISTANCE);
    v128.store(lanes, i32x4.splat(<i32>hint), WINNER);
  }
  return centre;
}

/** Searches for eight of the v128 points from `first` on, of which the last stands in for those from `end` on. */
export function searchEight(scratch: usize, target: usize, tolerance: f32, first: usize, end: usize): void {
  const centre = startPacket(scratch, first, end);
  const x = splat(xOf(centre));
  const y = splat(yOf(centre));
  const z = splat(zOf(centre));
  const firstLeaf = load<u32>(target, FIRST_LEAF);
  const tried = hint;
  let reach = tryTriangle(scratch, target, tried, tolerance);
  // Groups skip a level, so a tree of odd depth is entered below its root.
  let top = scratch + STACK + (ctz(firstLeaf) & 1 ? 16 : 8);
  v128.store(scratch, ctz(firstLeaf) & 1 ? i32x4(2, 0, 3, 0) : i32x4(1, 0, 0, 0), STACK);
  while (top > scratch + STACK) {
    top -= 8;
    const node = load<u32>(top);
    if (load<f32>(top, 4) > reach * reach) continue;
    const isTested = node >= firstLeaf || (reach > WIDE && node >= 4);
    if (isTested && !isNearAny(scratch, load<usize>(target, NODES) + (node << 6))) continue;
    if (node >= firstLeaf) {
      const frames = load<usize>(target, FRAMES);
      const last = frames + endOf(node, load<u32>(target, COUNT)) * FRAME_BYTES;
      for (
        let frame = frames + firstOf(node, load<u32>(target, COUNT)) * FRAME_BYTES;
        frame < last;
        frame += FRAME_BYTES
      ) {
        if (frame == tried || leastToTriangle(frame, x, y, z) > reach * reach) continue;
        const nearer = tryTriangle(scratch, target, frame, tolerance);
        if (nearer < 0) continue;
        reach = nearer;
        hint = frame;
      }
      continue;
    }
    const group = load<usize>(target, GROUPS) + (node << 8);
    const squared = add(add(pastBoxes(group, 0, x, y, z), pastBoxes(group, 1, x, y, z)), pastBoxes(group, 2, x, y, z));
    const open = i32x4.bitmask(f32x4.le(squared, splat(reach * reach)));
    if (!open) continue;
    // The nearest goes on the stack last.
    const negated = f32x4.neg(squared);
    const nearest = ctz(i32x4.bitmask(f32x4.eq(negated, mostOf(negated))) | 8);
    v128.store(scratch, squared, SEARCH_BYTES - 16);
    for (let step = 3; step >= 0; step--) {
      const lane = nearest ^ step;
      store<u32>(top, (node << 2) | lane);
      store<f32>(top, load<f32>(scratch + (lane << 2), SEARCH_BYTES - 16), 4);
      top += ((open >> lane) & 1) << 3;
    }
  }
}

// @inline
export function frameFound(scratch: usize, lane: usize): usize {
  return load<usize>(scratch + (lane << 2), WINNER);
}

// @inline
export function distanceFound(scratch: usize, lane: usize): f32 {
  return load<f32>(scratch + (lane << 2), NEAREST);
}

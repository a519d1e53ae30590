// A short cut for points deep in a solid, where a search of the tree is slowest. Every fourth voxel on each axis is a signpost, which
// knows its nearest piece, and a point takes the nearest of the pieces that the eight around it know. So a detail that is narrower
// than four voxels may colour only the surface.
import { OUTWARD } from '../mesh/triangle-distance';
import { combine, xOf, yOf, zOf } from '../mesh/vertices';
import { add, least, most, mul, splat, sub } from '../shared/lanes';
import { frameFound, searchEight, startSearches } from './search';
import { rankOf } from './target';

const SPACING: f32 = 4;
/** The table has 2¹⁵ rows, each for the eight signposts of a cell. An entry is the cell's hash and a piece's frame, in one atomic word. */
const ROW_BITS = 15;
/**
 * On a fine mesh the piece may lie a few voxels aside of the nearest place. From this depth on, that is less than a voxel farther.
 * A point above it takes a piece only if it lies squarely over that.
 */
const DEPTH: f32 = 4;
/** A thread's record: the signposts of a cell as points, then the pieces that those around the last point know. */
export const SIGNPOST_BYTES = 192;
const CANDIDATES = 128;

let table: usize = 0;
let target: usize = 0;
let scratch: usize = 0;
let record: usize = 0;
let tolerance: f32 = 0;
let lastX = 0;
let lastY = 0;
let lastZ = 0;
let candidates: usize = 0;

/** The table starts as zeros, and all threads share it. */
export function useSignposts(rows: usize, pieces: usize, equalWithin: f32, forSearch: usize, own: usize): void {
  table = rows;
  target = pieces;
  tolerance = equalWithin;
  scratch = forSearch;
  record = own;
  candidates = 0;
}

/** Searches for the signposts of a cell, always in the same way, so that it does not matter which thread does. */
function fillRow(row: usize, hash: u32, x: i32, y: i32, z: i32): void {
  for (let n = 0; n < 8; n++) {
    const post = i32x4((x & ~1) + (n >> 2), (y & ~1) + ((n >> 1) & 1), (z & ~1) + (n & 1), 0);
    v128.store(record + (n << 4), mul(f32x4.convert_i32x4_s(post), splat(SPACING)));
  }
  startSearches(target);
  searchEight(scratch, target, tolerance, record, record + 128);
  for (let n: usize = 0; n < 8; n++) atomic.store<u64>(row + (n << 3), ((<u64>hash) << 32) | frameFound(scratch, n));
}

// @inline
function pieceAt(x: i32, y: i32, z: i32): usize {
  const hash = <u32>((((x >> 1) * 0x9e3779b1 + (y >> 1)) * 0x85ebca6b + (z >> 1)) * 0xc2b2ae35) * 2 + 1;
  const row = table + ((hash >> (32 - ROW_BITS)) << 6);
  const n = <usize>(((x & 1) << 2) | ((y & 1) << 1) | (z & 1));
  const entry = atomic.load<u64>(row + (n << 3));
  if (<u32>(entry >> 32) == hash) return <usize>entry;
  fillRow(row, hash, x, y, z);
  return frameFound(scratch, n);
}

function gatherCandidates(x: i32, y: i32, z: i32): void {
  lastX = x;
  lastY = y;
  lastZ = z;
  const list = record + CANDIDATES;
  v128.store(list, i32x4.splat(-1));
  v128.store(list, i32x4.splat(-1), 16);
  candidates = 0;
  for (let n = 0; n < 8; n++) {
    const piece = pieceAt(x + (n >> 2), y + ((n >> 1) & 1), z + (n & 1));
    const listed = v128.or(
      i32x4.eq(v128.load(list), i32x4.splat(<i32>piece)),
      i32x4.eq(v128.load(list, 16), i32x4.splat(<i32>piece)),
    );
    if (!v128.any_true(listed)) store<usize>(list + (candidates++ << 2), piece);
  }
}

/** The distance from a point to a triangle, below zero unless the point lies squarely over it. */
// @inline
function signedDistance(frame: usize, point: v128): f32 {
  const at = frame + OUTWARD;
  const along = add(combine(v128.load(frame), v128.load(frame, 16), v128.load(frame, 32), point), v128.load(frame, 48));
  const outward = add(combine(v128.load(at), v128.load(at, 16), v128.load(at, 32), point), v128.load(at, 48));
  const beyond = sub(f32x4.abs(along), f32x4(load<f32>(at, 12), load<f32>(at, 28), load<f32>(at, 44), 0));
  const height = f32x4.extract_lane(beyond, 3);
  if ((i32x4.bitmask(outward) & 7) == 7 && xOf(beyond) < 0) return height;
  const past = most(beyond, splat(0));
  const toEdges = add(mul(past, past), mul(outward, outward));
  return -sqrt<f32>(height * height + xOf(least(least(toEdges, splat(yOf(toEdges))), splat(zOf(toEdges)))));
}

/** The frame of a point's nearest piece, or 0 if the tree has to be searched. */
// @inline
export function bySignposts(point: v128): usize {
  const post = i32x4.trunc_sat_f32x4_s(f32x4.floor(mul(point, splat(1 / SPACING))));
  const x = i32x4.extract_lane(post, 0);
  const y = i32x4.extract_lane(post, 1);
  const z = i32x4.extract_lane(post, 2);
  if (!candidates || (x ^ lastX) | (y ^ lastY) | (z ^ lastZ)) gatherCandidates(x, y, z);
  let best: usize = 0;
  let found: f32 = Infinity;
  for (let n: usize = 0; n < candidates; n++) {
    const frame = load<usize>(record + (n << 2), CANDIDATES);
    const own = signedDistance(frame, point);
    const gain = abs(found) - abs(own);
    if (!(gain > tolerance || (gain >= -tolerance && rankOf(target, frame) > rankOf(target, best)))) continue;
    best = frame;
    found = own;
  }
  return found > 0 || found <= -DEPTH ? best : 0;
}

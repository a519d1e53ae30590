// A short cut for points deep in a solid, where a search of the tree is slowest. Every fourth voxel on each axis is a signpost, which
// knows its nearest piece, and a point takes the nearest of the pieces that the eight around it know. So a detail that is narrower
// than four voxels may colour only the surface.
import { dot3, xOf, yOf } from '../mesh/vertices';
import { mul, splat, sub } from '../shared/lanes';
import { searchEight, startSearches, triangleFound } from './search';
import { blend, cornerOf, nearestShares, POSITIONS, RANKS, TRIANGLES } from './target';

const SPACING: f32 = 4;
/** The table has 2¹⁵ rows, each for the eight signposts of a cell. An entry is the cell's hash and a piece, in one atomic word. */
const ROW_BITS = 15;
/**
 * On a fine mesh the piece may lie a few voxels aside of the nearest place. From this depth on, that is less than a voxel farther.
 * A point above it takes a piece only if it lies squarely over that, which is not worth trying among more than a few.
 */
const DEPTH: f32 = 4;
const FEW: usize = 4;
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
  for (let n: usize = 0; n < 8; n++) atomic.store<u64>(row + (n << 3), ((<u64>hash) << 32) | triangleFound(scratch, n));
}

// @inline
function pieceAt(x: i32, y: i32, z: i32): u32 {
  const hash = <u32>((((x >> 1) * 0x9e3779b1 + (y >> 1)) * 0x85ebca6b + (z >> 1)) * 0xc2b2ae35) * 2 + 1;
  const row = table + ((hash >> (32 - ROW_BITS)) << 6);
  const n = <usize>(((x & 1) << 2) | ((y & 1) << 1) | (z & 1));
  const entry = atomic.load<u64>(row + (n << 3));
  if (<u32>(entry >> 32) == hash) return <u32>entry;
  fillRow(row, hash, x, y, z);
  return triangleFound(scratch, n);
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
    const listed = v128.or(i32x4.eq(v128.load(list), i32x4.splat(piece)), i32x4.eq(v128.load(list, 16), i32x4.splat(piece)));
    if (!v128.any_true(listed)) store<u32>(list + (candidates++ << 2), piece);
  }
}

/** The shares of the nearest place in lanes 0 and 1, and its piece in lane 2. That is −1 if the tree has to be searched. */
// @inline
export function bySignposts(point: v128): v128 {
  const post = i32x4.trunc_sat_f32x4_s(f32x4.floor(mul(point, splat(1 / SPACING))));
  const x = i32x4.extract_lane(post, 0);
  const y = i32x4.extract_lane(post, 1);
  const z = i32x4.extract_lane(post, 2);
  if (!candidates || (x ^ lastX) | (y ^ lastY) | (z ^ lastZ)) gatherCandidates(x, y, z);
  let best = i32x4.splat(-1);
  const positions = load<usize>(target, POSITIONS);
  const triangles = load<usize>(target, TRIANGLES);
  let least: f32 = Infinity;
  let highest = 0;
  for (let n: usize = 0; n < candidates; n++) {
    const piece = load<u32>(record + (n << 2), CANDIDATES);
    const shares = nearestShares(target, piece, point);
    const a = cornerOf(positions, triangles, 3 * piece);
    const b = cornerOf(positions, triangles, 3 * piece + 1);
    const offset = sub(blend(a, b, cornerOf(positions, triangles, 3 * piece + 2), shares), point);
    const distance = sqrt<f32>(dot3(offset, offset));
    if (distance < DEPTH && candidates > FEW) return i32x4.splat(-1);
    const rank = load<i32>(load<usize>(target, RANKS) + (piece << 2));
    if (!(distance < (rank > highest ? least + tolerance : least - tolerance))) continue;
    least = distance;
    highest = rank;
    // Shares on the third side add up to 1 only within rounding.
    const isOver = xOf(shares) > 0 && yOf(shares) > 0 && xOf(shares) + yOf(shares) < 0.999999;
    best = i32x4.replace_lane(shares, 2, isOver || distance >= DEPTH ? piece : -1);
  }
  return best;
}

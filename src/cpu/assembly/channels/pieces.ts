// A face that can be seen may still run on into another part. So its longest side is halved again and again, and the pieces go
// that have solid on both sides, as far out as the voxels that saw it. Halves that both stay remain one piece.
import { dot3, highest, lowest, normalOf } from '../mesh/vertices';
import { add, mul, splat, sub } from '../shared/lanes';
import { codeOf, INSIDE, sizeX, sizeY, sizeZ, useRelief, voxelNear } from './relief';
import { cornerOf, POSITIONS, RANKS, TRIANGLES } from './target';

/** A piece's origin: for each corner the shares of its face's second and third corner, then the face's number. */
export const ORIGIN_BYTES = 28;
export const ORIGIN_FACE = 24;
/** A probe is rounded to a voxel, by up to half a voxel's diagonal. */
const ROUNDING: f32 = 0.87;
/** Halvings of an area. It is reached only by a face that is millions of times larger than its pieces. */
const DEEPEST = 60;

let face: u32 = 0;
let rank = 0;
let leastSquared: f32 = 0;
/** The number of the next piece, and where pieces go. Without those addresses, they are only counted. */
let next: usize = 0;
let positionsOut: usize = 0;
let originsOut: usize = 0;
let ranksOut: usize = 0;

/** `a`, `b` and `c` are the corners, and `p`, `q` and `r` their shares. */
function keep(a: v128, b: v128, c: v128, p: v128, q: v128, r: v128): void {
  const piece = next++;
  if (!positionsOut) return;
  const at = positionsOut + piece * 36;
  v128.store(at, a);
  v128.store(at, b, 12);
  v128.store64_lane(at, c, 0, 24);
  v128.store32_lane(at, c, 2, 32);
  const origin = originsOut + piece * ORIGIN_BYTES;
  v128.store64_lane(origin, p, 0);
  v128.store64_lane(origin, q, 0, 8);
  v128.store64_lane(origin, r, 0, 16);
  store<u32>(origin, face, ORIGIN_FACE);
  store<i32>(ranksOut + (piece << 2), rank);
}

/** Whether `low` is past the grid's far end, or `high` before its start, by more than `margin` voxels from a centre. */
// @inline
function isBeyond(low: v128, high: v128, margin: f32): bool {
  const last = f32x4.convert_i32x4_s(i32x4(sizeX - 1, sizeY - 1, sizeZ - 1, 0));
  return v128.any_true(v128.or(f32x4.lt(high, splat(-margin)), f32x4.gt(low, add(last, splat(margin)))));
}

/** Keeps what stays of a piece, unless all of it does. */
function staysWhole(a: v128, b: v128, c: v128, p: v128, q: v128, r: v128, probe: v128, depth: i32): bool {
  // Nothing is known of what lies beyond the grid, so it stays.
  if (isBeyond(lowest(a, b, c), highest(a, b, c), 0.5)) return true;
  const ab = dot3(sub(b, a), sub(b, a));
  const bc = dot3(sub(c, b), sub(c, b));
  const ca = dot3(sub(a, c), sub(a, c));
  if (depth == DEEPEST || !(ab > leastSquared || bc > leastSquared || ca > leastSquared)) {
    const middle = mul(add(add(a, b), c), splat(1.0 / 3));
    return !(codeOf(voxelNear(add(middle, probe))) & INSIDE && codeOf(voxelNear(sub(middle, probe))) & INSIDE);
  }
  if (ab >= bc && ab >= ca) return halvesStay(a, b, c, p, q, r, probe, depth + 1);
  return bc >= ca ? halvesStay(b, c, a, q, r, p, probe, depth + 1) : halvesStay(c, a, b, r, p, q, probe, depth + 1);
}

/** Halves the side from `a` to `b`. */
// @inline
function halvesStay(a: v128, b: v128, c: v128, p: v128, q: v128, r: v128, probe: v128, depth: i32): bool {
  const middle = mul(add(a, b), splat(0.5));
  const shares = mul(add(p, q), splat(0.5));
  const first = staysWhole(a, middle, c, p, shares, r, probe, depth);
  const second = staysWhole(middle, b, c, shares, q, r, probe, depth);
  if (first && !second) keep(a, middle, c, p, shares, r);
  if (second && !first) keep(middle, b, c, shares, q, r);
  return first && second;
}

/**
 * Cuts pieces as small as `finest`. Without `positions`, it puts the number of the chunk's pieces into `starts`. With them, it writes
 * the pieces from the number that it finds there.
 */
export function cutPieces(
  chunk: i32,
  _thread: i32,
  chunkSize: u32,
  count: u32,
  relief: usize,
  target: usize,
  reaches: usize,
  finest: f32,
  starts: usize,
  positions: usize,
  origins: usize,
  ranks: usize,
): void {
  useRelief(relief);
  leastSquared = finest * finest;
  positionsOut = positions;
  originsOut = origins;
  ranksOut = ranks;
  next = positions ? load<usize>(starts + (chunk << 2)) : 0;
  const points = load<usize>(target, POSITIONS);
  const triangles = load<usize>(target, TRIANGLES);
  for (face = chunk * chunkSize; face < min<u32>((chunk + 1) * chunkSize, count); face++) {
    const a = cornerOf(points, triangles, 3 * face);
    const b = cornerOf(points, triangles, 3 * face + 1);
    const c = cornerOf(points, triangles, 3 * face + 2);
    const reach = load<f32>(reaches + (face << 2));
    // An unseen face goes, unless it reaches out of the grid, where nothing could look.
    if (reach < 0 && !isBeyond(highest(a, b, c), lowest(a, b, c), 1)) continue;
    rank = load<i32>(load<usize>(target, RANKS) + (face << 2));
    const normal = normalOf(a, b, c);
    const probe = mul(normal, splat(max<f32>(reach, 0.5) + ROUNDING));
    const q = f32x4(1, 0, 0, 0);
    const r = f32x4(0, 1, 0, 0);
    if (reach < Infinity && dot3(normal, normal) > 0.5 && !staysWhole(a, b, c, splat(0), q, r, probe, 0)) continue;
    keep(a, b, c, splat(0), q, r);
    // This spares the second pass the cutting.
    store<f32>(reaches + (face << 2), Infinity);
  }
  if (!positions) store<usize>(starts + (chunk << 2), next);
}

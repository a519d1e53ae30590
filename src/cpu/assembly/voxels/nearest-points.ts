// Finds the nearest surface point for each voxel of a block, by the filtering algorithm of Kanungo and others: a cube keeps
// only the points that may be nearest somewhere in it, and hands those to its eighths. About as many are left at any distance.
import { add, dot, least, most, mul, splat, sub } from '../shared/lanes';
import { columnOf, entryOf, FAR } from './surface-points';
import { BLOCK, BLOCK_VOXELS, blocksX, blocksY, blocksZ, BRICK_BYTES } from './volume';

/** Each point stands for the surface around it, up to this squared distance: about the gap to the next. */
const SPREAD: f32 = 0.7;
/** A list is four columns: x, y and z from the block's corner, and the point's number. */
const LIST_POINTS = 4 * BLOCK_VOXELS;
const COLUMN: usize = 4 * LIST_POINTS + 64;
const LIST: usize = 4 * COLUMN;
/** A run is a cube of 4³ voxels. It compares this many points at a time, so that a byte can say which. */
const GROUP = 256;

/** For each of the block's cells: a bit for each run that wants distances, and whether any came. */
export let wanted: usize = 0;
export let reached: usize = 0;
/** For each voxel of a cell that was reached: its distance in voxels, and the squared distance to its point. */
export let distances: usize = 0;
let squares: usize = 0;
/** For each 4-bit mask, the swizzle that moves those lanes to the front. */
let packings: usize = 0;
let keys: usize = 0;
let winners: usize = 0;
let lists: usize = 0;
let normals: usize = 0;
let farthest: f32 = 0;
/** The point that `filter` last found nearest to a cube's centre. */
let bestX: f32 = 0;
let bestY: f32 = 0;
let bestZ: f32 = 0;
let bestSquare: f32 = 0;

export function useScratch(scratch: usize): void {
  wanted = scratch;
  reached = wanted + 64;
  packings = reached + 64;
  winners = packings + 256;
  keys = winners + 256;
  distances = keys + 16 * GROUP;
  squares = distances + 4 * BLOCK_VOXELS;
  lists = squares + 4 * BLOCK_VOXELS;
  for (let mask = 0; mask < 16; mask++) {
    for (let left = mask, to = packings + (mask << 4); left; left &= left - 1, to += 4)
      store<i32>(to, 0x03020100 + 0x04040404 * ctz(left));
  }
}

/** The bytes that each thread needs, here and to find the points. */
export function measuringScratchBytes(): usize {
  return 8192 + 8 * BLOCK_VOXELS + 4 * LIST;
}

/** Measures the wanted runs of the block whose lowest voxel is given, up to `reach` voxels. */
export function searchBlock(set: usize, x: i32, y: i32, z: i32, reach: f32): void {
  memory.fill(reached, 0, 64);
  normals = columnOf(set, 3);
  farthest = reach * reach + SPREAD;
  // A point lies up to two voxels from the voxel that found it.
  const range = <i32>min(reach, 1e4) + 3;
  const corner = f32x4(<f32>x, <f32>y, <f32>z, 0);
  let count = 0;
  // The first pass learns how far the search must go, which spares a full band most blocks.
  for (let pass = range > BLOCK ? 0 : 1; pass < 2; pass++) {
    for (let i = max(x - range, 0) >> 5; i <= min((x + 31 + range) >> 5, blocksX - 1); i++) {
      for (let j = max(y - range, 0) >> 5; j <= min((y + 31 + range) >> 5, blocksY - 1); j++) {
        for (let k = max(z - range, 0) >> 5; k <= min((z + 31 + range) >> 5, blocksZ - 1); k++) {
          const entry = entryOf(set, (i * blocksY + j) * blocksZ + k);
          if (load<i32>(entry, 4) == 0) continue;
          if (pass == 0) farthest = min(farthest, greatestSquare(set, load<u32>(entry), corner) + 1);
          else if (gapSquare(entry, corner) < farthest) count = gather(set, entry, corner, count);
        }
      }
    }
  }
  descend(lists, filter(lists, count, 0, 0, 0, BLOCK, lists), 0, 0, 0, BLOCK);
  keepOwnPoints(set, entryOf(set, ((x >> 5) * blocksY + (y >> 5)) * blocksZ + (z >> 5)), corner);
}

// @inline
function squareOf(vector: v128): f32 {
  const parts = mul(vector, vector);
  return f32x4.extract_lane(parts, 0) + f32x4.extract_lane(parts, 1) + f32x4.extract_lane(parts, 2);
}

// @inline
function pointOf(set: usize, point: u32): v128 {
  const at = point << 2;
  return f32x4(load<f32>(columnOf(set, 0) + at), load<f32>(columnOf(set, 1) + at), load<f32>(columnOf(set, 2) + at), 0);
}

/** From a point to the block's farthest voxel. */
function greatestSquare(set: usize, point: u32, corner: v128): f32 {
  const half = splat(15.5);
  return squareOf(add(f32x4.abs(sub(sub(pointOf(set, point), corner), half)), half));
}

/** Between the block and the box around another's points. */
function gapSquare(entry: usize, corner: v128): f32 {
  const low = f32x4.replace_lane(v128.load(entry, 8), 3, 0);
  const high = f32x4.replace_lane(v128.load(entry, 20), 3, 0);
  return squareOf(most(most(sub(sub(low, corner), splat(31)), sub(corner, high)), splat(0)));
}

/** Adds a block's points to the first list, and returns its new length. */
function gather(set: usize, entry: usize, corner: v128, count: i32): i32 {
  if (count > LIST_POINTS - BLOCK_VOXELS) count = filter(lists, count, 0, 0, 0, BLOCK, lists);
  if (count > LIST_POINTS - BLOCK_VOXELS) {
    // In the middle of a ball, every point may be the nearest. The voxels keep the best so far.
    descend(lists, count, 0, 0, 0, BLOCK);
    count = 0;
  }
  const first = load<u32>(entry);
  const end = first + load<u32>(entry, 4);
  const xs = columnOf(set, 0);
  const ys = columnOf(set, 1);
  const zs = columnOf(set, 2);
  const cornerX = splat(f32x4.extract_lane(corner, 0));
  const cornerY = splat(f32x4.extract_lane(corner, 1));
  const cornerZ = splat(f32x4.extract_lane(corner, 2));
  const half = splat(15.5);
  for (let point = first; point < end; point += 4) {
    const x = sub(v128.load(xs + (point << 2)), cornerX);
    const y = sub(v128.load(ys + (point << 2)), cornerY);
    const z = sub(v128.load(zs + (point << 2)), cornerZ);
    const mask = i32x4.bitmask(inReach(sub(x, half), sub(y, half), sub(z, half), half));
    count = append(lists, count, mask, x, y, z, i32x4.add(i32x4.splat(point), i32x4(0, 1, 2, 3)));
  }
  return count;
}

/** Of points seen from the centre of a cube. */
// @inline
function inReach(x: v128, y: v128, z: v128, half: v128): v128 {
  const gapX = most(sub(f32x4.abs(x), half), splat(0));
  const gapY = most(sub(f32x4.abs(y), half), splat(0));
  const gapZ = most(sub(f32x4.abs(z), half), splat(0));
  return f32x4.lt(dot(gapX, gapY, gapZ, gapX, gapY, gapZ), splat(farthest));
}

// @inline
function append(list: usize, count: i32, mask: i32, x: v128, y: v128, z: v128, numbers: v128): i32 {
  const packing = v128.load(packings + (mask << 4));
  const to = list + (count << 2);
  v128.store(to, v128.swizzle(x, packing));
  v128.store(to + COLUMN, v128.swizzle(y, packing));
  v128.store(to + 2 * COLUMN, v128.swizzle(z, packing));
  v128.store(to + 3 * COLUMN, v128.swizzle(numbers, packing));
  return count + popcnt(mask);
}

/**
 * Copies to `target`, which may be the list itself, the points that may be nearest to a voxel of a cube. With p the nearest to
 * its centre c and h its half side, q loses to p everywhere in it if |q − c|² − |p − c|² > 2h‖q − p‖₁.
 */
function filter(list: usize, count: i32, x: i32, y: i32, z: i32, length: i32, target: usize): i32 {
  if (count == 0) return 0;
  const end = list + (count << 2);
  v128.store(end, splat(FAR));
  const h = <f32>(length - 1) / 2;
  const centreX = splat(<f32>x + h);
  const centreY = splat(<f32>y + h);
  const centreZ = splat(<f32>z + h);
  let nearest = splat(Infinity);
  let where = i32x4.splat(0);
  for (let at = list; at < end; at += 16) {
    const u = sub(v128.load(at), centreX);
    const v = sub(v128.load(at + COLUMN), centreY);
    const w = sub(v128.load(at + 2 * COLUMN), centreZ);
    const square = dot(u, v, w, u, v, w);
    where = v128.bitselect(i32x4.splat(<i32>at), where, f32x4.lt(square, nearest));
    nearest = least(nearest, square);
  }
  let lowest = least(nearest, f32x4.shuffle(nearest, nearest, 2, 3, 0, 1));
  lowest = least(lowest, f32x4.shuffle(lowest, lowest, 1, 0, 3, 2));
  bestSquare = f32x4.extract_lane(lowest, 0);
  if (sqrt(bestSquare) - 1.7321 * h > sqrt(farthest)) return 0;
  const lane = ctz(i32x4.bitmask(f32x4.eq(nearest, lowest))) << 2;
  v128.store(winners, where);
  const best = load<usize>(winners + lane) + lane;
  bestX = load<f32>(best);
  bestY = load<f32>(best + COLUMN);
  bestZ = load<f32>(best + 2 * COLUMN);

  const pX = splat(bestX);
  const pY = splat(bestY);
  const pZ = splat(bestZ);
  let kept = 0;
  for (let at = list; at < end; at += 16) {
    const qX = v128.load(at);
    const qY = v128.load(at + COLUMN);
    const qZ = v128.load(at + 2 * COLUMN);
    const u = sub(qX, centreX);
    const v = sub(qY, centreY);
    const w = sub(qZ, centreZ);
    const apart = add(add(f32x4.abs(sub(qX, pX)), f32x4.abs(sub(qY, pY))), f32x4.abs(sub(qZ, pZ)));
    const mayWin = f32x4.le(sub(dot(u, v, w, u, v, w), lowest), mul(splat(2 * h), apart));
    const mask = i32x4.bitmask(v128.and(mayWin, inReach(u, v, w, splat(h))));
    kept = append(target, kept, mask, qX, qY, qZ, v128.load(at + 3 * COLUMN));
  }
  return kept;
}

// @inline
function cellOf(x: i32, y: i32, z: i32): i32 {
  return ((x >> 3) << 4) | ((y >> 3) << 2) | (z >> 3);
}

function isWanted(x: i32, y: i32, z: i32, length: i32): bool {
  const at = wanted + cellOf(x, y, z);
  if (length == 4) return ((load<u8>(at) >> ((x & 4) | ((y & 4) >> 1) | ((z & 4) >> 2))) & 1) != 0;
  if (length == 8) return load<u8>(at) != 0;
  return (load<u16>(at) | load<u16>(at, 4) | load<u16>(at, 16) | load<u16>(at, 20)) != 0;
}

function descend(list: usize, count: i32, x: i32, y: i32, z: i32, length: i32): void {
  if (count == 0) return;
  if (length == 4) {
    for (let first = 0; first < count; first += GROUP)
      measureRun(list + (first << 2), min(count - first, GROUP), x, y, z);
    return;
  }
  const half = length >> 1;
  for (let child = 0; child < 8; child++) {
    const i = x + (child >> 2) * half;
    const j = y + ((child >> 1) & 1) * half;
    const k = z + (child & 1) * half;
    if (isWanted(i, j, k, half)) descend(list + LIST, filter(list, count, i, j, k, half, list + LIST), i, j, k, half);
  }
}

/** In fixed point, with the low byte free. */
// @inline
function fixed(value: v128, scale: v128): v128 {
  // Adding 1.5 · 2²³ leaves the nearest whole number in the low bits.
  return i32x4.shl(i32x4.sub(add(mul(value, scale), splat(12582912)), i32x4.splat(0x4b400000)), 8);
}

/**
 * The hot loop. |q − v|² − |p − v|² is linear in the voxel v, so in whole numbers a point costs an addition and a minimum for
 * every four voxels, and the low byte carries which point it is.
 */
function measureRun(list: usize, count: i32, x: i32, y: i32, z: i32): void {
  // No key is larger than 6‖q − p‖₁, and the points that are left lie within 5.2 voxels of p's distance from the centre.
  const scale = splat(4194304 / (24 * (sqrt(bestSquare) + 6)));
  const pX = splat(bestX - <f32>x);
  const pY = splat(bestY - <f32>y);
  const pZ = splat(bestZ - <f32>z);
  for (let n = 0; n < count; n += 4) {
    const at = list + (n << 2);
    const u = sub(splat(bestX), v128.load(at));
    const v = sub(splat(bestY), v128.load(at + COLUMN));
    const w = sub(splat(bestZ), v128.load(at + 2 * COLUMN));
    const atCorner = dot(u, v, w, sub(u, add(pX, pX)), sub(v, add(pY, pY)), sub(w, add(pZ, pZ)));
    const to = keys + (n << 2);
    v128.store(to, v128.or(fixed(atCorner, scale), i32x4.add(i32x4.splat(n), i32x4(0, 1, 2, 3))));
    v128.store(to, fixed(add(u, u), scale), 4 * GROUP);
    v128.store(to, fixed(add(v, v), scale), 8 * GROUP);
    v128.store(to, fixed(add(w, w), scale), 12 * GROUP);
  }
  // Two planes at a time, as there are registers for eight rows.
  for (let plane = 0; plane < 4; plane += 2) {
    let a0 = i32x4.splat(i32.MAX_VALUE);
    let a1 = a0,
      a2 = a0,
      a3 = a0,
      b0 = a0,
      b1 = a0,
      b2 = a0,
      b3 = a0;
    for (let at = keys; at < keys + (count << 2); at += 4) {
      const stepX = v128.load32_splat(at, 4 * GROUP);
      const stepY = v128.load32_splat(at, 8 * GROUP);
      let key = i32x4.add(v128.load32_splat(at), i32x4.mul(v128.load32_splat(at, 12 * GROUP), i32x4(0, 1, 2, 3)));
      if (plane) key = i32x4.add(key, i32x4.add(stepX, stepX));
      a0 = i32x4.min_s(a0, key);
      b0 = i32x4.min_s(b0, i32x4.add(key, stepX));
      key = i32x4.add(key, stepY);
      a1 = i32x4.min_s(a1, key);
      b1 = i32x4.min_s(b1, i32x4.add(key, stepX));
      key = i32x4.add(key, stepY);
      a2 = i32x4.min_s(a2, key);
      b2 = i32x4.min_s(b2, i32x4.add(key, stepX));
      key = i32x4.add(key, stepY);
      a3 = i32x4.min_s(a3, key);
      b3 = i32x4.min_s(b3, i32x4.add(key, stepX));
    }
    const to = winners + (plane << 6);
    v128.store(to, a0);
    v128.store(to, a1, 16);
    v128.store(to, a2, 32);
    v128.store(to, a3, 48);
    v128.store(to, b0, 64);
    v128.store(to, b1, 80);
    v128.store(to, b2, 96);
    v128.store(to, b3, 112);
  }
  takeWinners(list, x, y, z);
}

// @inline
function fourAt(a: usize, b: usize, c: usize, d: usize): v128 {
  return v128.load32_lane(d, v128.load32_lane(c, v128.load32_lane(b, v128.load32_zero(a), 1), 2), 3);
}

// @inline
function normalAt(member: usize): usize {
  return normals + (load<u32>(member + 3 * COLUMN) << 4);
}

function takeWinners(list: usize, x: i32, y: i32, z: i32): void {
  const start = reach(cellOf(x, y, z)) + (((x & 7) << 8) | ((y & 7) << 5) | ((z & 7) << 2));
  const along = add(splat(<f32>z), f32x4(0, 1, 2, 3));
  for (let row = 0; row < 16; row++) {
    const from = winners + (row << 4);
    const a = list + ((<usize>load<u8>(from)) << 2);
    const b = list + ((<usize>load<u8>(from, 4)) << 2);
    const c = list + ((<usize>load<u8>(from, 8)) << 2);
    const d = list + ((<usize>load<u8>(from, 12)) << 2);
    const u = sub(splat(<f32>(x + (row >> 2))), fourAt(a, b, c, d));
    const v = sub(splat(<f32>(y + (row & 3))), fourAt(a + COLUMN, b + COLUMN, c + COLUMN, d + COLUMN));
    const w = sub(along, fourAt(a + 2 * COLUMN, b + 2 * COLUMN, c + 2 * COLUMN, d + 2 * COLUMN));
    const square = dot(u, v, w, u, v, w);
    const at = start + (((row >> 2) << 8) | ((row & 3) << 5));
    const held = v128.load(squares + at);
    const nearer = f32x4.lt(square, held);
    if (!v128.any_true(nearer)) continue;
    const nA = normalAt(a);
    const nB = normalAt(b);
    const nC = normalAt(c);
    const nD = normalAt(d);
    const normalY = fourAt(nA + 4, nB + 4, nC + 4, nD + 4);
    const height = dot(u, v, w, fourAt(nA, nB, nC, nD), normalY, fourAt(nA + 8, nB + 8, nC + 8, nD + 8));
    const distance = f32x4.sqrt(most(sub(square, splat(SPREAD)), mul(height, height)));
    v128.store(squares + at, least(held, square));
    v128.store(distances + at, v128.bitselect(distance, v128.load(distances + at), nearer));
  }
}

/** Readies a cell's distances on first use, and returns their offset. */
export function reach(cell: i32): usize {
  const start = <usize>cell * BRICK_BYTES;
  if (load<u8>(reached + cell)) return start;
  store<u8>(reached + cell, 1);
  for (let at = start; at < start + BRICK_BYTES; at += 16) {
    v128.store(squares + at, splat(farthest));
    v128.store(distances + at, splat(Infinity));
  }
  return start;
}

/** A voxel next to the surface keeps the point that it found, so that the surface stays where it is. */
function keepOwnPoints(set: usize, entry: usize, corner: v128): void {
  const first = load<u32>(entry);
  for (let point = first; point < first + load<u32>(entry, 4); point++) {
    const voxel = load<i32>(normals + (point << 4), 12);
    const cell = voxel >> 9;
    if (load<u8>(wanted + cell) == 0) continue;
    reach(cell);
    const x = ((cell >> 4) << 3) | ((voxel >> 6) & 7);
    const y = (((cell >> 2) & 3) << 3) | ((voxel >> 3) & 7);
    const z = ((cell & 3) << 3) | (voxel & 7);
    const way = sub(add(corner, f32x4(<f32>x, <f32>y, <f32>z, 0)), pointOf(set, point));
    store<f32>(distances + (voxel << 2), sqrt(squareOf(way)));
  }
}

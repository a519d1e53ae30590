// Where one triangle passes through another, or stands on it. Along such a cut a face may become buried.
import { add, most, mul, splat, sub } from '../shared/lanes';
import { NARROW } from './bins';
import { BOXES, COLUMNS, DISORDER, ITEMS, NUMBERS, SCALE, STARTS, TRIANGLES, VERTICES } from './columns';
import { beginRecords, endRecords, nextRecord } from './records';
import { corner, cross, dot3, normalOf, xOf, yOf, zOf } from './vertices';

/** A record is the cut triangle's number and two points (u, v), each standing for a + u (b − a) + v (c − a). */
const RECORD = 20;
/** Nearer than this counts as touching. The mesh is about 1 across. */
const TOUCH: f32 = 1.5e-6;

let from: f32 = 0;
let to: f32 = 0;
/** Cuts that this thread has found, and whether it records them. */
let found = 0;
let recording = true;

/** Narrows from..to to the part of the segment pq that is well inside the edge ab. */
// @inline
function clip(p: v128, q: v128, a: v128, b: v128, normal: v128): void {
  const inward = cross(normal, sub(b, a));
  const least = TOUCH * sqrt(dot3(inward, inward));
  const start = dot3(sub(p, a), inward) - least;
  const end = dot3(sub(q, a), inward) - least;
  if (start <= 0 && end <= 0) to = -1;
  else if (start < 0) from = max(from, start / (start - end));
  else if (end < 0) to = min(to, start / (start - end));
}

// @inline
function meeting(p: v128, q: v128, heightP: f32, heightQ: f32): v128 {
  return heightQ == 0 ? q : add(p, mul(sub(q, p), splat(heightP / (heightP - heightQ))));
}

// @inline
function storePlace(at: usize, point: v128, a: v128, b: v128, c: v128, normal: v128): void {
  const area = dot3(cross(sub(b, a), sub(c, a)), normal);
  store<f32>(at, dot3(cross(sub(point, a), sub(c, a)), normal) / area);
  store<f32>(at, dot3(cross(sub(b, a), sub(point, a)), normal) / area, 4);
}

function record(number: u32, a: v128, b: v128, c: v128, normal: v128, p: v128, q: v128): void {
  from = 0;
  to = 1;
  clip(p, q, a, b, normal);
  clip(p, q, b, c, normal);
  if (to <= from) return;
  clip(p, q, c, a, normal);
  if (to <= from || (to - from) * sqrt(dot3(sub(q, p), sub(q, p))) <= TOUCH) return;
  found++;
  const at = recording ? nextRecord(RECORD) : 0;
  if (!at) return;
  store<u32>(at, number);
  storePlace(at + 4, p, a, b, c, normal);
  storePlace(at + 12, q, a, b, c, normal);
}

/** Records where the triangle `knife` cuts `target`, if it does. */
function cut(vertices: usize, target: usize, normal: v128, number: usize, knife: usize): void {
  const a = corner(vertices, target, 0);
  const p = corner(vertices, knife, 0);
  const q = corner(vertices, knife, 1);
  const r = corner(vertices, knife, 2);
  let heights = f32x4(dot3(sub(p, a), normal), dot3(sub(q, a), normal), dot3(sub(r, a), normal), 0);
  heights = v128.and(heights, f32x4.gt(f32x4.abs(heights), splat(TOUCH)));
  const above = i32x4.bitmask(f32x4.gt(heights, splat(0)));
  const below = i32x4.bitmask(f32x4.lt(heights, splat(0)));
  // The lone corner is the one from which two edges reach the plane.
  const lone = above && below ? (popcnt(above) == 1 ? above : below) : above | below;
  if (popcnt(lone) != 1) return;
  const tip = lone == 1 ? p : lone == 2 ? q : r;
  const height = lone == 1 ? xOf(heights) : lone == 2 ? yOf(heights) : zOf(heights);
  const first = lone == 1 ? meeting(tip, q, height, yOf(heights)) : meeting(tip, p, height, xOf(heights));
  const second = lone == 4 ? meeting(tip, q, height, yOf(heights)) : meeting(tip, r, height, zOf(heights));
  record(load<u32>(number), a, corner(vertices, target, 1), corner(vertices, target, 2), normal, first, second);
}

// @inline
function sharedCorners(one: usize, other: usize): i32 {
  const corners = v128.load(one);
  const first = v128.or(i32x4.eq(corners, v128.load32_splat(other)), i32x4.eq(corners, v128.load32_splat(other, 4)));
  return popcnt(i32x4.bitmask(v128.or(first, i32x4.eq(corners, v128.load32_splat(other, 8)))) & 7);
}

// @inline
function isNarrow(low: v128, high: v128, scale: f32): bool {
  return (i32x4.bitmask(f32x4.ge(sub(mul(high, splat(scale)), mul(low, splat(scale))), splat(NARROW))) & 3) != 3;
}

export function storeNormals(vertices: usize, triangles: usize, count: i32, normals: usize): void {
  for (let n = 0; n < count; n++) {
    const triangle = triangles + n * 12;
    v128.store(
      normals + (n << 4),
      normalOf(corner(vertices, triangle, 0), corner(vertices, triangle, 1), corner(vertices, triangle, 2)),
    );
  }
}

/** A chunk is one row of columns. `left` holds how many more cuts are wanted, and the search ends once that is below zero. */
export function findCuts(
  chunk: i32,
  _thread: i32,
  ranges: usize,
  output: usize,
  mesh: usize,
  normals: usize,
  left: usize,
): void {
  const vertices = load<usize>(mesh, VERTICES);
  const triangles = load<usize>(mesh, TRIANGLES);
  const boxes = load<usize>(mesh, BOXES);
  const starts = load<usize>(mesh, STARTS);
  const items = load<usize>(mesh, ITEMS);
  const numbers = load<usize>(mesh, NUMBERS);
  const columns = load<i32>(mesh, COLUMNS);
  const scale = load<f32>(mesh, SCALE);
  const disorder = load<f32>(mesh, DISORDER);
  if (!beginRecords(chunk, ranges, output, RECORD)) return;
  recording = true;
  for (let y = 0; y < columns; y++) {
    const list = starts + ((chunk * columns + y) << 2);
    const end = items + (load<usize>(list, 4) << 2);
    const here = f32x4(<f32>chunk, <f32>y, 0, 0);
    for (let item = items + (load<usize>(list) << 2); item < end && (output || load<i32>(left) >= 0); item += 4) {
      found = 0;
      const i = load<usize>(item);
      const low = v128.load(boxes + (i << 5));
      const high = v128.load(boxes + (i << 5), 16);
      const narrow = isNarrow(low, high, scale);
      for (let later = item + 4; later < end; later += 4) {
        const j = load<usize>(later);
        const otherLow = v128.load(boxes + (j << 5));
        const otherHigh = v128.load(boxes + (j << 5), 16);
        if (zOf(otherLow) > zOf(high) + disorder) break;
        const common = most(low, otherLow);
        const apart = i32x4.bitmask(f32x4.gt(common, add(f32x4.pmin(high, otherHigh), splat(TOUCH))));
        // Two narrow triangles meet in every column that their boxes share. The first of those deals with them.
        const elsewhere = (i32x4.bitmask(f32x4.ne(f32x4.floor(mul(common, splat(scale))), here)) & 3) != 0;
        if (apart | (<i32>elsewhere & <i32>narrow & <i32>isNarrow(otherLow, otherHigh, scale))) continue;
        if (sharedCorners(triangles + i * 12, triangles + j * 12) > 1) continue;
        cut(vertices, triangles + i * 12, v128.load(normals + (i << 4)), numbers + (i << 2), triangles + j * 12);
        cut(vertices, triangles + j * 12, v128.load(normals + (j << 4)), numbers + (j << 2), triangles + i * 12);
      }
      if (found && !output) atomic.sub<i32>(left, found);
    }
  }
  endRecords(chunk, ranges, output);
}

/** For a tangle: sets a byte in `marks` for each triangle that has any cut, and looks no further for that one. */
export function markCut(chunk: i32, _thread: i32, mesh: usize, normals: usize, marks: usize): void {
  const triangles = load<usize>(mesh, TRIANGLES);
  const boxes = load<usize>(mesh, BOXES);
  const items = load<usize>(mesh, ITEMS);
  const columns = load<i32>(mesh, COLUMNS);
  recording = false;
  for (let y = 0; y < columns; y++) {
    const list = load<usize>(mesh, STARTS) + ((chunk * columns + y) << 2);
    const first = items + (load<usize>(list) << 2);
    const end = items + (load<usize>(list, 4) << 2);
    for (let item = first; item < end; item += 4) {
      const i = load<usize>(item);
      const number = load<usize>(mesh, NUMBERS) + (i << 2);
      found = load<u8>(marks + load<usize>(number));
      for (let other = first; other < end && !found; other += 4) {
        const j = load<usize>(other);
        const high = f32x4.pmin(v128.load(boxes + (i << 5), 16), v128.load(boxes + (j << 5), 16));
        const low = most(v128.load(boxes + (i << 5)), v128.load(boxes + (j << 5)));
        if (
          v128.any_true(f32x4.gt(low, add(high, splat(TOUCH)))) ||
          sharedCorners(triangles + i * 12, triangles + j * 12) > 1
        )
          continue;
        cut(load<usize>(mesh, VERTICES), triangles + i * 12, v128.load(normals + (i << 4)), number, triangles + j * 12);
      }
      if (found) store<u8>(marks + load<usize>(number), 1);
    }
  }
}

// Triangles are listed by the columns that their shadow on the xy plane may touch.
import { add, mul, splat, sub } from '../shared/lanes';
import { corner, highest, lowest, xOf, yOf, zOf } from './vertices';

/** A shadow that spans fewer columns than this, on either axis, is listed in every column of its box. */
export const NARROW: f32 = 3;

let spanLow: f32 = 0;
let spanHigh: f32 = 0;

/** Widens the span of y by the part of an edge that lies between two values of x. */
// @inline
function spanEdge(a: v128, b: v128, left: f32, right: f32): void {
  const run = xOf(b) - xOf(a);
  if (max(xOf(a), xOf(b)) < left || min(xOf(a), xOf(b)) > right) return;
  const from: f32 = run == 0 ? 0 : min<f32>(max<f32>((left - xOf(a)) / run, 0), 1);
  const to: f32 = run == 0 ? 1 : min<f32>(max<f32>((right - xOf(a)) / run, 0), 1);
  const first = yOf(a) + from * (yOf(b) - yOf(a));
  const last = yOf(a) + to * (yOf(b) - yOf(a));
  spanLow = min(spanLow, min(first, last));
  spanHigh = max(spanHigh, max(first, last));
}

/**
 * Column (i, j) covers [i, i + 1) × [j, j + 1) divided by `scale`, and shadows are widened by `reach`.
 * Without `items` it counts: starts[n + 1] becomes the start of column n's list, and the total is returned.
 * With `items` it fills the lists, which moves each start to starts[n].
 */
export function binTriangles(
  vertices: usize,
  triangles: usize,
  count: i32,
  scale: f32,
  reach: f32,
  columnsX: i32,
  columnsY: i32,
  starts: usize,
  items: usize,
): f64 {
  const widen = reach * scale;
  const last = i32x4(columnsX - 1, columnsY - 1, 0, 0);
  for (let n = 0; n < count; n++) {
    const triangle = triangles + n * 12;
    const a = mul(corner(vertices, triangle, 0), splat(scale));
    const b = mul(corner(vertices, triangle, 1), splat(scale));
    const c = mul(corner(vertices, triangle, 2), splat(scale));
    const low = lowest(a, b, c);
    const high = highest(a, b, c);
    const from = i32x4.max_s(i32x4.trunc_sat_f32x4_s(sub(low, splat(widen))), i32x4.splat(0));
    const to = i32x4.min_s(i32x4.trunc_sat_f32x4_s(f32x4.floor(add(high, splat(widen)))), last);
    const wide = (i32x4.bitmask(f32x4.ge(sub(high, low), splat(NARROW))) & 3) == 3;
    let firstY = i32x4.extract_lane(from, 1);
    let lastY = i32x4.extract_lane(to, 1);
    for (let x = i32x4.extract_lane(from, 0); x <= i32x4.extract_lane(to, 0); x++) {
      if (wide) {
        const slack = widen + 0.01;
        spanLow = 1e9;
        spanHigh = -1e9;
        spanEdge(a, b, <f32>x - slack, <f32>x + 1 + slack);
        spanEdge(b, c, <f32>x - slack, <f32>x + 1 + slack);
        spanEdge(c, a, <f32>x - slack, <f32>x + 1 + slack);
        firstY = max(<i32>(spanLow - slack), 0);
        lastY = min(<i32>floor(spanHigh + slack), columnsY - 1);
      }
      for (let y = firstY; y <= lastY; y++) {
        const cursor = starts + ((x * columnsY + y + 1) << 2);
        const place = load<u32>(cursor);
        store<u32>(cursor, place + 1);
        if (items) store<u32>(items + (place << 2), n);
      }
    }
  }
  return items ? 0 : accumulate(starts + 4, columnsX * columnsY);
}

/** Turns counts into starts, and returns their sum. */
function accumulate(counts: usize, length: i32): f64 {
  let total: u64 = 0;
  for (let at = counts; at < counts + (length << 2); at += 4) {
    const count = load<u32>(at);
    store<u32>(at, <u32>total);
    total += count;
  }
  return <f64>total;
}

// @inline
function levelOf(vertices: usize, triangle: usize, scale: f32): usize {
  return <usize>(
    (zOf(lowest(corner(vertices, triangle, 0), corner(vertices, triangle, 1), corner(vertices, triangle, 2))) * scale)
  );
}

/**
 * Orders triangles by the level of their lowest corner, trunc(z · scale), which must be below `levels`. Writes them to
 * `sorted`, their first numbers to `numbers`, and their boxes (low, then high) to `boxes`. `counts` must be zero.
 */
export function sortByHeight(
  vertices: usize,
  triangles: usize,
  count: i32,
  scale: f32,
  levels: i32,
  counts: usize,
  sorted: usize,
  numbers: usize,
  boxes: usize,
): void {
  for (let n = 0; n < count; n++) {
    const cursor = counts + (levelOf(vertices, triangles + n * 12, scale) << 2);
    store<u32>(cursor, load<u32>(cursor) + 1);
  }
  accumulate(counts, levels);
  for (let n = 0; n < count; n++) {
    const triangle = triangles + n * 12;
    const cursor = counts + (levelOf(vertices, triangle, scale) << 2);
    const place = load<u32>(cursor);
    store<u32>(cursor, place + 1);
    store<u64>(sorted + place * 12, load<u64>(triangle));
    store<u32>(sorted + place * 12, load<u32>(triangle, 8), 8);
    store<u32>(numbers + (place << 2), n);
    const a = corner(vertices, triangle, 0);
    const b = corner(vertices, triangle, 1);
    const c = corner(vertices, triangle, 2);
    v128.store(boxes + (place << 5), lowest(a, b, c));
    v128.store(boxes + (place << 5), highest(a, b, c), 16);
  }
}

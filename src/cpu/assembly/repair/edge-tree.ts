// A balanced tree over the middles of open edges. The root is node 1, and the children of n are 2n and 2n + 1.
// An edge is a record, and a node is two: the least and the greatest of each number in the records below it.
import { CHUNK, distanceSquared, nextSide, pointAt, previousSide, squared, stepX, stepY, stepZ, word } from './mesh';

/** The widest crack, as a share of the extent of the two faces beside it. Shrinking faces by 5% makes about 0.05. */
export const WIDEST = 0.11;

// A record starts with the middle's x, y and z. Those and the reach are float64.
/** How far from the middle to look: the widest crack beside a face of this size, and a margin of 30%. */
export const REACH = 24;
export const EDGE = 32;
// These are float32, and only rule pairs out.
export const LENGTH = 36;
/** The face's extent across the edge, and along it. */
export const HEIGHT = 40;
export const SPAN = 44;
export const RECORD = 48;

export function describeEdges(
  chunk: u32,
  _thread: u32,
  edges: u32,
  positions: usize,
  triangles: usize,
  open: usize,
  records: usize,
): void {
  for (let edge = CHUNK * chunk, end = min(edges, edge + CHUNK); edge < end; edge++) {
    const side = word(open, edge);
    const a = pointAt(positions, triangles, side);
    const b = pointAt(positions, triangles, nextSide(side));
    const c = pointAt(positions, triangles, previousSide(side));
    const record = records + RECORD * edge;
    for (let axis: usize = 0; axis < 24; axis += 8)
      store<f64>(record + axis, (load<f64>(a + axis) + load<f64>(b + axis)) / 2);
    const x = stepX(a, b),
      y = stepY(a, b),
      z = stepZ(a, b);
    const square = squared(x, y, z);
    const length = sqrt(square);
    const share = (x * stepX(a, c) + y * stepY(a, c) + z * stepZ(a, c)) / square;
    const height = sqrt(squared(stepX(a, c) - share * x, stepY(a, c) - share * y, stepZ(a, c) - share * z));
    store<f64>(record, 1.3 * WIDEST * sqrt(max(square, max(distanceSquared(b, c), distanceSquared(c, a)))), REACH);
    store<u32>(record, edge, EDGE);
    store<f32>(record, <f32>length, LENGTH);
    store<f32>(record, <f32>height, HEIGHT);
    store<f32>(record, <f32>(length * (max(1, share) - min(0, share))), SPAN);
  }
}

/** The first record of a node, or with `after` 1 the one past its last. */
// @inline
export function startOf(node: u32, after: u32, items: u32): u32 {
  const level = 31 - clz(node);
  return <u32>((<u64>(node - (1 << level) + after) * items) >> level);
}

/** The next node of a depth-first walk that is not below this one, or 0 at the end. */
// @inline
export function nodeAfter(node: u32): u32 {
  const next = (node + 1) >> ctz(node + 1);
  return next == 1 ? 0 : next;
}

/** Splits node `first` + `chunk` at its median, and its descendants too if it is `deep`. */
export function splitNode(
  chunk: u32,
  _thread: u32,
  first: u32,
  deep: bool,
  leaves: u32,
  items: u32,
  records: usize,
  nodes: usize,
): void {
  const node = first + chunk;
  const from = startOf(node, 0, items),
    to = startOf(node, 1, items);
  const low = nodes + 2 * RECORD * node,
    high = low + RECORD;
  enclose(records + RECORD * from, records + RECORD * to, low);
  if (node >= leaves) return;
  const x = stepX(low, high),
    y = stepY(low, high),
    z = stepZ(low, high);
  partition(records, x >= y && x >= z ? 0 : y >= z ? 8 : 16, from, to - 1, startOf(2 * node, 1, items));
  if (deep)
    for (let child: u32 = 0; child < 2; child++) splitNode(child, 0, 2 * node, true, leaves, items, records, nodes);
}

function enclose(from: usize, to: usize, node: usize): void {
  let lowA = f64x2.splat(Infinity),
    lowB = lowA,
    lowC = f32x4.splat(Infinity);
  let highA = f64x2.splat(-Infinity),
    highB = highA,
    highC = f32x4.splat(-Infinity);
  for (let at = from; at < to; at += RECORD) {
    const a = v128.load(at),
      b = v128.load(at, 16),
      c = f32x4.replace_lane(v128.load(at, 32), 0, 0);
    lowA = f64x2.pmin(lowA, a);
    lowB = f64x2.pmin(lowB, b);
    lowC = f32x4.pmin(lowC, c);
    highA = f64x2.pmax(highA, a);
    highB = f64x2.pmax(highB, b);
    highC = f32x4.pmax(highC, c);
  }
  v128.store(node, lowA);
  v128.store(node, lowB, 16);
  v128.store(node, lowC, 32);
  v128.store(node, highA, 48);
  v128.store(node, highB, 64);
  v128.store(node, highC, 80);
}

/** Quickselect: afterwards no record before `middle` has a greater number at `offset` than any after it. */
function partition(records: usize, offset: usize, low: i32, high: i32, middle: i32): void {
  const keys = records + offset;
  for (let round: u32 = 1; low < high; round++) {
    // Steps of the golden ratio, so that no order of the input is slow.
    const pivot = load<f64>(keys + RECORD * (low + <i32>((<u64>(round * 0x9e3779b1) * <u64>(high - low)) >> 32)));
    let i = low,
      j = high;
    while (i <= j) {
      while (load<f64>(keys + RECORD * i) < pivot) i++;
      while (load<f64>(keys + RECORD * j) > pivot) j--;
      if (i > j) break;
      const p = records + RECORD * i++,
        q = records + RECORD * j--;
      const a = v128.load(p),
        b = v128.load(p, 16),
        c = v128.load(p, 32);
      v128.store(p, v128.load(q));
      v128.store(p, v128.load(q, 16), 16);
      v128.store(p, v128.load(q, 32), 32);
      v128.store(q, a);
      v128.store(q, b, 16);
      v128.store(q, c, 32);
    }
    if (middle <= j) high = j;
    else if (middle >= i) low = i;
    else return;
  }
}

// A balanced tree over the middles of open edges. The root is node 1, and the children of n are 2n and 2n + 1.
// The order of the edges is found among entries, as in assembly/mesh/tree-build.ts.
// An edge is a record, and a node is two: the least and the greatest of each number in the records below it.
import { endOf, firstOf } from '../mesh/tree-build';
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

/** An entry is a place as float32, and a number. It is taken from an `origin` nearby, so that far coordinates keep their order. */
// @inline
export function setEntry(entry: usize, origin: usize, a: usize, b: usize, number: u32): void {
  const x = stepX(origin, a) + stepX(origin, b),
    y = stepY(origin, a) + stepY(origin, b),
    z = stepZ(origin, a) + stepZ(origin, b);
  v128.store(entry, i32x4.replace_lane(f32x4(<f32>x, <f32>y, <f32>z, 0), 3, number));
}

export function placeMiddles(from: u32, to: u32, positions: usize, points: usize, origin: usize, entries: usize): void {
  for (let edge = from; edge < to; edge++)
    setEntry(
      entries + 16 * edge,
      origin,
      pointAt(positions, points, 2 * edge),
      pointAt(positions, points, 2 * edge + 1),
      edge,
    );
}

export function describeEdges(
  chunk: u32,
  _thread: u32,
  edges: u32,
  positions: usize,
  triangles: usize,
  open: usize,
  entries: usize,
  records: usize,
): void {
  for (let at = CHUNK * chunk, end = min(edges, at + CHUNK); at < end; at++) {
    const edge = word(entries, 4 * at + 3);
    const side = word(open, edge);
    const a = pointAt(positions, triangles, side);
    const b = pointAt(positions, triangles, nextSide(side));
    const c = pointAt(positions, triangles, previousSide(side));
    const record = records + RECORD * at;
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

export function boundLeaves(from: u32, to: u32, leaves: u32, items: u32, records: usize, nodes: usize): void {
  for (let node = leaves + from; node < leaves + to; node++)
    enclose(records + RECORD * firstOf(node, items), records + RECORD * endOf(node, items), nodes + 2 * RECORD * node);
}

/** Bounds the `leaves` − 1 other nodes, from the last to the root. Two children are four records in a row. */
export function boundParents(from: u32, to: u32, leaves: u32, nodes: usize): void {
  for (let node = leaves - 1 - from; node > leaves - 1 - to; node--)
    enclose(nodes + 4 * RECORD * node, nodes + 4 * RECORD * (node + 1), nodes + 2 * RECORD * node);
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

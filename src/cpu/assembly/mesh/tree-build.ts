// A balanced tree of oriented boxes for the nearest-triangle search. Flat boxes hug a smooth surface, so that even a far
// query opens few nodes. Node n has children 2n and 2n + 1, the root is 1, and a node's triangles follow from its number.
//
// A node is four v128: the x, y, z and constant of three linear functions, one in each lane, that are zero at its centre.
// Lane 3 of the x, y and z holds its half extent along each.
import { add, least, most, mul, splat, sub } from '../shared/lanes';
import { FRAME_BYTES, writeFrame } from './triangle-distance';
import { across, combine, corner, cross, dot3, unit, xOf, yOf, zOf } from './vertices';

// @inline
export function firstOf(node: u32, count: u32): u32 {
  const level = 31 - clz(node);
  return <u32>((<u64>(node - (1 << level)) * count) >> level);
}

// @inline
export function endOf(node: u32, count: u32): u32 {
  const level = 31 - clz(node);
  return <u32>((<u64>(node + 1 - (1 << level)) * count) >> level);
}

/** An entry is three times a triangle's centroid, with the triangle's number in lane 3. */
export function placeCentroids(vertices: usize, triangles: usize, count: i32, entries: usize): void {
  for (let n = 0; n < count; n++) {
    const triangle = triangles + n * 12;
    const sum = add(add(corner(vertices, triangle, 0), corner(vertices, triangle, 1)), corner(vertices, triangle, 2));
    v128.store(entries + (n << 4), i32x4.replace_lane(sum, 3, n));
  }
}

/** Moves the entries below `pivot` (or at most equal to it) to the front, without a branch, and returns their end. */
// @inline
function partition(from: usize, to: usize, axis: usize, pivot: f32, orEqual: bool): usize {
  let end = from;
  for (let at = from; at < to; at += 16) {
    const entry = v128.load(at);
    const key = load<f32>(at + axis);
    v128.store(at, v128.load(end));
    v128.store(end, entry);
    end += (<usize>(orEqual ? key <= pivot : key < pivot)) << 4;
  }
  return end;
}

function splitNode(node: u32, levels: i32, entries: usize, count: u32): void {
  let from = entries + (firstOf(node, count) << 4);
  let to = entries + (endOf(node, count) << 4);
  const middle = entries + (endOf(2 * node, count) << 4);
  let low = splat(Infinity);
  let high = splat(-Infinity);
  for (let at = from; at < to; at += 16) {
    low = least(low, f32x4.replace_lane(v128.load(at), 3, 0));
    high = most(high, f32x4.replace_lane(v128.load(at), 3, 0));
  }
  const size = sub(high, low);
  const axis: usize = xOf(size) >= yOf(size) && xOf(size) >= zOf(size) ? 0 : yOf(size) >= zOf(size) ? 4 : 8;
  for (let random = node; from < middle && middle < to;) {
    random = random * 1664525 + 1013904223;
    const pivot = load<f32>(from + ((<usize>((<u64>random * ((to - from) >> 4)) >> 32)) << 4) + axis);
    const end = partition(from, to, axis, pivot, false);
    if (end > middle) to = end;
    else from = end > from ? end : partition(from, to, axis, pivot, true);
  }
  if (levels == 1) return;
  splitNode(2 * node, levels - 1, entries, count);
  splitNode(2 * node + 1, levels - 1, entries, count);
}

/** Halves node `first + chunk` at its median, and so on for `levels` levels. */
export function splitNodes(chunk: i32, _thread: i32, first: i32, levels: i32, entries: usize, count: i32): void {
  splitNode(first + chunk, levels, entries, count);
}

/** Writes the corners and the frames of the triangles in the tree's order. `frames` may be 0. */
export function gatherTriangles(
  chunk: i32,
  _thread: i32,
  chunkSize: i32,
  count: i32,
  entries: usize,
  vertices: usize,
  triangles: usize,
  corners: usize,
  frames: usize,
  numbers: usize,
): void {
  for (let n = chunk * chunkSize; n < min((chunk + 1) * chunkSize, count); n++) {
    const triangle = triangles + load<usize>(entries + (n << 4), 12) * 12;
    store<u32>(numbers + (n << 2), load<u32>(entries + (n << 4), 12));
    const at = corners + n * 48;
    for (let which = 0; which < 3; which++) v128.store(at + (which << 4), corner(vertices, triangle, which));
    if (frames) writeFrame(frames + n * FRAME_BYTES, v128.load(at), v128.load(at, 16), v128.load(at, 32), splat(0));
  }
}

/** The direction of most spread at right angles to `other` (which may be zero), by power iteration. */
function principal(spreadX: v128, spreadY: v128, spreadZ: v128, other: v128, guess: v128): v128 {
  let direction = guess;
  // Its length is left to shrink, to 1e-16 at the least, since a root in each round would take most of the time.
  for (let round = 0; round < 4; round++) {
    let next = combine(spreadX, spreadY, spreadZ, direction);
    next = sub(next, mul(other, splat(dot3(next, other))));
    if (!(dot3(next, next) > 1e-8 * dot3(direction, direction))) break;
    direction = next;
  }
  return unit(sub(direction, mul(other, splat(dot3(direction, other)))));
}

function boundNode(box: usize, from: usize, to: usize): void {
  // About 32 corners are enough to choose the axes.
  const stride = (((to - from) >> 9) | 1) << 4;
  let mean = splat(0);
  let samples: f32 = 0;
  for (let at = from; at < to; at += stride, samples++) mean = add(mean, v128.load(at));
  mean = mul(mean, splat(1 / samples));
  let spreadX = splat(0);
  let spreadY = spreadX;
  let spreadZ = spreadX;
  for (let at = from; at < to; at += stride) {
    const offset = sub(v128.load(at), mean);
    spreadX = add(spreadX, mul(offset, splat(xOf(offset))));
    spreadY = add(spreadY, mul(offset, splat(yOf(offset))));
    spreadZ = add(spreadZ, mul(offset, splat(zOf(offset))));
  }
  const scale = splat(1 / (xOf(spreadX) + yOf(spreadY) + zOf(spreadZ) + 1e-30));
  spreadX = mul(spreadX, scale);
  spreadY = mul(spreadY, scale);
  spreadZ = mul(spreadZ, scale);
  const u = principal(spreadX, spreadY, spreadZ, splat(0), f32x4(0.48, 0.6, 0.64, 0));
  const v = principal(spreadX, spreadY, spreadZ, u, across(u));
  const w = cross(u, v);

  const axesX = f32x4(xOf(u), xOf(v), xOf(w), 0);
  const axesY = f32x4(yOf(u), yOf(v), yOf(w), 0);
  const axesZ = f32x4(zOf(u), zOf(v), zOf(w), 0);
  let low = splat(Infinity);
  let high = splat(-Infinity);
  for (let at = from; at < to; at += 16) {
    const place = combine(axesX, axesY, axesZ, v128.load(at));
    low = least(low, place);
    high = most(high, place);
  }
  const half = mul(sub(high, low), splat(0.5));
  v128.store(box, v128.shuffle<f32>(axesX, half, 0, 1, 2, 4));
  v128.store(box, v128.shuffle<f32>(axesY, half, 0, 1, 2, 5), 16);
  v128.store(box, v128.shuffle<f32>(axesZ, half, 0, 1, 2, 6), 32);
  v128.store(box, mul(add(low, high), splat(-0.5)), 48);
}

/** Chunk c bounds every `chunks`th node, so that each gets its share of the large ones. */
export function boundNodes(
  chunk: i32,
  _thread: i32,
  chunks: i32,
  nodeCount: i32,
  count: i32,
  corners: usize,
  nodes: usize,
): void {
  for (let group = chunk << 4; group < nodeCount; group += chunks << 4) {
    for (let node = max(group, 2); node < min(group + 16, nodeCount); node++) {
      boundNode(nodes + (node << 6), corners + firstOf(node, count) * 48, corners + endOf(node, count) * 48);
    }
  }
}

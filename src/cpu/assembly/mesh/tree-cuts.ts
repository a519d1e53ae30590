// Finds cuts in a tree of oriented boxes, which hug the long slivers that crowd every column they pass through.
import { add, least, most, splat } from '../shared/lanes';
import { nodeAfter } from '../shared/tree-walk';
import { beginCuts, cut, found, RECORD, sharedCorners, TOUCH } from './cuts';
import { beginRecords, endRecords } from './records';
import { endOf, firstOf } from './tree-build';
import { combine, corner, dot3, normalOf } from './vertices';

/** Whether a node's box may hold a triangle that cuts abc. */
// @inline
function mayCut(box: usize, a: v128, b: v128, c: v128, normal: v128): bool {
  const x = v128.load(box),
    y = v128.load(box, 16),
    z = v128.load(box, 32),
    shift = v128.load(box, 48);
  const half = v128.shuffle<f32>(v128.shuffle<f32>(x, y, 3, 7, 3, 7), z, 0, 1, 7, 7);
  const first = add(combine(x, y, z, a), shift),
    second = add(combine(x, y, z, b), shift),
    third = add(combine(x, y, z, c), shift);
  const low = least(least(first, second), third);
  const high = most(most(first, second), third);
  if (i32x4.bitmask(f32x4.gt(most(low, f32x4.neg(high)), add(half, splat(2 * TOUCH)))) & 7) return false;
  // All the slivers of a fan meet at its hub. In a flat fan, a box that holds many lies in one plane with each.
  if (i32x4.bitmask(f32x4.lt(most(most(high, f32x4.neg(low)), half), splat(TOUCH / 2))) & 7) return false;
  const turned = combine(x, y, z, normal);
  return abs(dot3(turned, first)) <= dot3(f32x4.abs(turned), half) + 2 * TOUCH;
}

/** Looks through the tree for what cuts one triangle. Unless it is `recording`, the first cut will do. */
function cutsOf(
  number: u32,
  vertices: usize,
  triangles: usize,
  count: i32,
  nodes: usize,
  numbers: usize,
  firstLeaf: u32,
  recording: bool,
): void {
  const target = triangles + number * 12;
  const a = corner(vertices, target, 0),
    b = corner(vertices, target, 1),
    c = corner(vertices, target, 2);
  const normal = normalOf(a, b, c);
  beginCuts(recording);
  for (let node: u32 = 2; node && (recording || !found);) {
    if (mayCut(nodes + (node << 6), a, b, c, normal)) {
      if (node < firstLeaf) {
        node <<= 1;
        continue;
      }
      for (let n = firstOf(node, count), end = endOf(node, count); n < end; n++) {
        const knife = triangles + load<usize>(numbers + (n << 2)) * 12;
        if (sharedCorners(target, knife) < 2) cut(vertices, target, normal, number, knife);
      }
    }
    node = nodeAfter(node);
  }
}

/** `left` holds how many more cuts are wanted, and the search ends once that is below zero. */
export function findCutsInTree(
  chunk: i32,
  _thread: i32,
  chunkSize: i32,
  ranges: usize,
  output: usize,
  vertices: usize,
  triangles: usize,
  count: i32,
  nodes: usize,
  numbers: usize,
  firstLeaf: u32,
  left: usize,
): void {
  if (!beginRecords(chunk, ranges, output, RECORD)) return;
  for (let n = chunk * chunkSize; n < min((chunk + 1) * chunkSize, count) && (output || load<i32>(left) >= 0); n++) {
    cutsOf(load<u32>(numbers + (n << 2)), vertices, triangles, count, nodes, numbers, firstLeaf, true);
    if (found && !output) atomic.sub<i32>(left, found);
  }
  endRecords(chunk, ranges, output);
}

/** For a tangle: sets a byte in `marks` for each triangle that has any cut. */
export function markCut(
  chunk: i32,
  _thread: i32,
  chunkSize: i32,
  vertices: usize,
  triangles: usize,
  count: i32,
  nodes: usize,
  numbers: usize,
  firstLeaf: u32,
  marks: usize,
): void {
  for (let n = chunk * chunkSize; n < min((chunk + 1) * chunkSize, count); n++) {
    const number = load<u32>(numbers + (n << 2));
    cutsOf(number, vertices, triangles, count, nodes, numbers, firstLeaf, false);
    store<u8>(marks + number, found > 0);
  }
}

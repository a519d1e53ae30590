// The nearest triangle for packets of eight nearby queries, which go through the tree together.
import { add, least, most, mul, splat, sub } from '../shared/lanes';
import { endOf, firstOf } from './tree-build';
import { FRAME_BYTES, halfLength, linear, OUTWARD, squaredDistance } from './triangle-distance';
import { xOf } from './vertices';

/** A thread's scratch: the packet's x, y and z, then a stack of entries (two v128 of bounds and a node). */
const SCRATCH_BYTES = 2048;
const STACK = 96;
const ENTRY = 48;

// @inline
function beyond(box: usize, axis: i32, x: v128, y: v128, z: v128): v128 {
  const past = most(
    sub(f32x4.abs(linear(box + (axis << 2), x, y, z)), v128.load32_splat(box + (axis << 4), 12)),
    splat(0),
  );
  return mul(past, past);
}

// @inline
export function toBox(box: usize, x: v128, y: v128, z: v128): v128 {
  return add(add(beyond(box, 0, x, y, z), beyond(box, 1, x, y, z)), beyond(box, 2, x, y, z));
}

// @inline
export function toTriangle(frame: usize, x: v128, y: v128, z: v128): v128 {
  return squaredDistance(
    linear(frame + 12, x, y, z),
    linear(frame, x, y, z),
    linear(frame + 4, x, y, z),
    linear(frame + 8, x, y, z),
    linear(frame + OUTWARD, x, y, z),
    linear(frame + OUTWARD + 4, x, y, z),
    linear(frame + OUTWARD + 8, x, y, z),
    halfLength(frame, 0),
    halfLength(frame, 1),
    halfLength(frame, 2),
  );
}

// @inline
export function anyBelow(first: v128, second: v128, firstLimit: v128, secondLimit: v128): bool {
  return v128.any_true(v128.or(f32x4.lt(first, firstLimit), f32x4.lt(second, secondLimit)));
}

/** Writes the packet's distances, and returns the last leaf that lowered one: a good first try for the next packet. */
// @inline
function searchPacket(
  scratch: usize,
  nodes: usize,
  frames: usize,
  count: u32,
  firstLeaf: u32,
  hint: u32,
  reach: f32,
  output: usize,
  numbers: usize,
  hits: usize,
): u32 {
  const x0 = v128.load(scratch);
  const x1 = v128.load(scratch, 16);
  const y0 = v128.load(scratch, 32);
  const y1 = v128.load(scratch, 48);
  const z0 = v128.load(scratch, 64);
  const z1 = v128.load(scratch, 80);
  let best0 = splat(reach * reach);
  let best1 = best0;
  let hit0 = i32x4.splat(-1);
  let hit1 = hit0;
  let bestLeaf = hint;

  // Start at the hint and climb: its sibling and those of its ancestors cover the rest of the tree, nearest first.
  let top = scratch + STACK;
  let node = hint;
  let climbing = hint;
  while (true) {
    if (node >= firstLeaf) {
      const before0 = best0;
      const before1 = best1;
      const end = frames + endOf(node, count) * FRAME_BYTES;
      for (let frame = frames + firstOf(node, count) * FRAME_BYTES; frame < end; frame += FRAME_BYTES) {
        const found0 = toTriangle(frame, x0, y0, z0);
        const found1 = toTriangle(frame, x1, y1, z1);
        if (hits) {
          const number = v128.load32_splat(numbers + (((frame - frames) / FRAME_BYTES) << 2));
          hit0 = v128.bitselect(number, hit0, f32x4.lt(found0, best0));
          hit1 = v128.bitselect(number, hit1, f32x4.lt(found1, best1));
        }
        best0 = least(best0, found0);
        best1 = least(best1, found1);
      }
      bestLeaf = select<u32>(node, bestLeaf, anyBelow(best0, best1, before0, before1));
    } else {
      const left = nodes + (node << 7);
      const left0 = toBox(left, x0, y0, z0);
      const left1 = toBox(left, x1, y1, z1);
      const right0 = toBox(left + 64, x0, y0, z0);
      const right1 = toBox(left + 64, x1, y1, z1);
      const openLeft = <i32>anyBelow(left0, left1, best0, best1);
      const openRight = <i32>anyBelow(right0, right1, best0, best1);
      if (openLeft | openRight) {
        const rightFirst = openRight & (~openLeft | <i32>(xOf(right0) < xOf(left0)));
        const swap = i32x4.splat(-rightFirst);
        v128.store(top, v128.bitselect(left0, right0, swap));
        v128.store(top, v128.bitselect(left1, right1, swap), 16);
        node = 2 * node + rightFirst;
        store<u32>(top, node ^ 1, 32);
        top += (openLeft & openRight) * ENTRY;
        continue;
      }
    }
    node = 0;
    while (!node && top > scratch + STACK) {
      top -= ENTRY;
      if (anyBelow(v128.load(top), v128.load(top, 16), best0, best1)) node = load<u32>(top, 32);
    }
    for (; !node && climbing > 1; climbing >>= 1) {
      const sibling = nodes + ((climbing ^ 1) << 6);
      if (anyBelow(toBox(sibling, x0, y0, z0), toBox(sibling, x1, y1, z1), best0, best1)) node = climbing ^ 1;
    }
    if (!node) break;
  }
  const limit = splat(reach * reach);
  v128.store(output, v128.bitselect(f32x4.sqrt(best0), splat(reach), f32x4.lt(best0, limit)));
  v128.store(output, v128.bitselect(f32x4.sqrt(best1), splat(reach), f32x4.lt(best1, limit)), 16);
  if (hits) {
    v128.store(hits, hit0);
    v128.store(hits, hit1, 16);
  }
  return bestLeaf;
}

/** `hits` may be 0. It, `queries` and `distances` have room for a whole last packet. */
export function searchTree(
  chunk: i32,
  thread: i32,
  chunkSize: i32,
  queries: usize,
  queryCount: i32,
  distances: usize,
  reach: f32,
  nodes: usize,
  frames: usize,
  count: i32,
  firstLeaf: i32,
  scratches: usize,
  numbers: usize,
  hits: usize,
): void {
  const scratch = scratches + thread * SCRATCH_BYTES;
  const end = min((chunk + 1) * chunkSize, queryCount);
  let hint = <u32>firstLeaf;
  for (let first = chunk * chunkSize; first < end; first += 8) {
    for (let lane = 0; lane < 8; lane++) {
      const query = queries + (first + lane) * 12;
      store<f32>(scratch + (lane << 2), load<f32>(query));
      store<f32>(scratch + (lane << 2), load<f32>(query, 4), 32);
      store<f32>(scratch + (lane << 2), load<f32>(query, 8), 64);
    }
    const output = distances + (first << 2);
    // Two calls, so that the one without hits is compiled without their tests.
    if (hits)
      hint = searchPacket(scratch, nodes, frames, count, firstLeaf, hint, reach, output, numbers, hits + (first << 2));
    else hint = searchPacket(scratch, nodes, frames, count, firstLeaf, hint, reach, output, 0, 0);
  }
}

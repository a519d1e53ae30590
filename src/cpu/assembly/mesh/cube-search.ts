// The nearest triangle for the eight corners of a small cube, such as 2 × 2 × 2 voxels.
//
// The distance to a box is convex, so its tangent plane at the cube's centre lies below it. The best distances so far are
// capped by a plane too. Comparing the two planes tests a box for all eight corners at once, which leaves the lanes free
// for four boxes: the grandchildren of a node, stored as a group of 16 v128 with one box in each lane.
import { add, dot, least, most, mul, splat, sub } from '../shared/lanes';
import { endOf, firstOf } from './tree-build';
import { FRAME_BYTES, halfLength, linear, OUTWARD, squaredDistance } from './triangle-distance';
import { xOf } from './vertices';

/** Offsets into the description of the tree. */
const NODES = 0;
const GROUPS = 4;
const FRAMES = 8;
const COUNT = 12;
export const FIRST_LEAF = 16;

/** A thread's scratch: the squared distances found, at low x and at high x; the capping plane; a stack of nodes. */
export const CUBE_SCRATCH = 512;
const PLANE = 32;
const STACK = 48;

/** Transposes nodes 4n to 4n + 3 into group n. */
export function groupNodes(nodes: usize, nodeCount: i32, groups: usize): void {
  for (let node = 4; node < nodeCount; node++) {
    for (let word = 0; word < 16; word++) {
      store<u32>(
        groups + ((node >> 2) << 8) + (word << 4) + ((node & 3) << 2),
        load<u32>(nodes + (node << 6) + (word << 2)),
      );
    }
  }
}

// @inline
function sumOf(lanes: v128): v128 {
  const pairs = add(lanes, v128.shuffle<f32>(lanes, lanes, 2, 3, 0, 1));
  return add(pairs, v128.shuffle<f32>(pairs, pairs, 1, 0, 3, 2));
}

// @inline
function leastOf(lanes: v128): v128 {
  const pairs = least(lanes, v128.shuffle<f32>(lanes, lanes, 2, 3, 0, 1));
  return least(pairs, v128.shuffle<f32>(pairs, pairs, 1, 0, 3, 2));
}

/** Stores the plane's rise from the centre to a face along x, y and z, and its height at the centre. */
function fitPlane(scratch: usize): void {
  const low = f32x4.sqrt(v128.load(scratch));
  const high = f32x4.sqrt(v128.load(scratch, 16));
  const signY = f32x4(-1, -1, 1, 1);
  const signZ = f32x4(-1, 1, -1, 1);
  const mean = mul(add(low, high), splat(0.125));
  const riseX = mul(sumOf(sub(high, low)), splat(0.125));
  const riseY = sumOf(mul(mean, signY));
  const riseZ = sumOf(mul(mean, signZ));
  const slack = sub(add(mul(riseY, signY), mul(riseZ, signZ)), most(add(low, riseX), sub(high, riseX)));
  v128.store32_lane(scratch, riseX, 0, PLANE);
  v128.store32_lane(scratch, riseY, 0, PLANE + 4);
  v128.store32_lane(scratch, riseZ, 0, PLANE + 8);
  store<f32>(scratch, -xOf(leastOf(slack)), PLANE + 12);
}

/** How far the centre lies outside four boxes along one of their axes, with its sign. */
// @inline
function overhang(group: usize, axis: i32, x: v128, y: v128, z: v128): v128 {
  const row = group + (axis << 4);
  const place = add(dot(v128.load(row), v128.load(row, 64), v128.load(row, 128), x, y, z), v128.load(row, 192));
  const half = v128.load(group + (axis << 6), 48);
  return sub(place, most(least(place, half), f32x4.neg(half)));
}

// @inline
function mismatch(row: usize, u: v128, v: v128, w: v128, half: v128, rise: v128): v128 {
  return f32x4.abs(sub(mul(dot(v128.load(row), v128.load(row, 16), v128.load(row, 32), u, v, w), half), rise));
}

/** A linear function at the four corners of high x, from its values at those of low x. */
// @inline
function shifted(values: v128, at: usize, side: v128): v128 {
  return add(values, mul(v128.load32_splat(at), side));
}

// @inline
function squaredBeyond(box: usize, axis: i32, place: v128): v128 {
  const past = most(sub(f32x4.abs(place), v128.load32_splat(box + (axis << 4), 12)), splat(0));
  return mul(past, past);
}

/** Whether the leaf lowered any corner. */
function tryLeaf(scratch: usize, tree: usize, leaf: u32, x: v128, y: v128, z: v128, side: v128): bool {
  const firstLow = v128.load(scratch);
  const firstHigh = v128.load(scratch, 16);
  const box = load<usize>(tree, NODES) + (leaf << 6);
  const u = linear(box, x, y, z);
  const v = linear(box + 4, x, y, z);
  const w = linear(box + 8, x, y, z);
  const toLow = add(add(squaredBeyond(box, 0, u), squaredBeyond(box, 1, v)), squaredBeyond(box, 2, w));
  const toHigh = add(
    add(squaredBeyond(box, 0, shifted(u, box, side)), squaredBeyond(box, 1, shifted(v, box + 4, side))),
    squaredBeyond(box, 2, shifted(w, box + 8, side)),
  );
  if (!v128.any_true(v128.or(f32x4.lt(toLow, firstLow), f32x4.lt(toHigh, firstHigh)))) return false;

  let low = firstLow;
  let high = firstHigh;
  const frames = load<usize>(tree, FRAMES);
  const end = frames + endOf(leaf, load<u32>(tree, COUNT)) * FRAME_BYTES;
  for (let frame = frames + firstOf(leaf, load<u32>(tree, COUNT)) * FRAME_BYTES; frame < end; frame += FRAME_BYTES) {
    const height = linear(frame + 12, x, y, z);
    const along0 = linear(frame, x, y, z);
    const along1 = linear(frame + 4, x, y, z);
    const along2 = linear(frame + 8, x, y, z);
    const out0 = linear(frame + OUTWARD, x, y, z);
    const out1 = linear(frame + OUTWARD + 4, x, y, z);
    const out2 = linear(frame + OUTWARD + 8, x, y, z);
    const half0 = halfLength(frame, 0);
    const half1 = halfLength(frame, 1);
    const half2 = halfLength(frame, 2);
    low = least(low, squaredDistance(height, along0, along1, along2, out0, out1, out2, half0, half1, half2));
    high = least(
      high,
      squaredDistance(
        shifted(height, frame + 12, side),
        shifted(along0, frame, side),
        shifted(along1, frame + 4, side),
        shifted(along2, frame + 8, side),
        shifted(out0, frame + OUTWARD, side),
        shifted(out1, frame + OUTWARD + 4, side),
        shifted(out2, frame + OUTWARD + 8, side),
        half0,
        half1,
        half2,
      ),
    );
  }
  v128.store(scratch, low);
  v128.store(scratch, high, 16);
  return v128.any_true(v128.or(f32x4.lt(low, firstLow), f32x4.lt(high, firstHigh)));
}

/**
 * Leaves the corners' squared distances, at most `reach` squared, in the scratch. Starts at the leaf `hint` and climbs,
 * and returns the last leaf that lowered a corner.  The root is no leaf.
 */
export function searchCube(
  scratch: usize,
  tree: usize,
  hint: u32,
  lowX: f32,
  lowY: f32,
  lowZ: f32,
  side: f32,
  reach: f32,
): u32 {
  const cornersY = add(splat(lowY), mul(splat(side), f32x4(0, 0, 1, 1)));
  const cornersZ = add(splat(lowZ), mul(splat(side), f32x4(0, 1, 0, 1)));
  const half = splat(side / 2);
  const x = add(splat(lowX), half);
  const y = add(splat(lowY), half);
  const z = add(splat(lowZ), half);
  const groups = load<usize>(tree, GROUPS);
  const firstLeaf = load<u32>(tree, FIRST_LEAF);
  v128.store(scratch, splat(reach * reach));
  v128.store(scratch, splat(reach * reach), 16);
  tryLeaf(scratch, tree, hint, splat(lowX), cornersY, cornersZ, splat(side));
  fitPlane(scratch);

  let bestLeaf = hint;
  let climbing = hint;
  let top = scratch + STACK;
  while (true) {
    let node: u32 = 0;
    let lanes = 15;
    if (top > scratch + STACK) {
      top -= 4;
      node = load<u32>(top);
    } else if (climbing >= 4) {
      node = climbing >> 2;
      lanes ^= 1 << (climbing & 3);
      climbing = node;
    } else if (climbing > 1) {
      // A tree of odd depth has two nodes above its groups.
      node = climbing ^ 1;
      climbing = 1;
    } else {
      break;
    }
    if (node >= firstLeaf) {
      if (!tryLeaf(scratch, tree, node, splat(lowX), cornersY, cornersZ, splat(side))) continue;
      bestLeaf = node;
      fitPlane(scratch);
      continue;
    }
    const group = groups + (node << 8);
    const u = overhang(group, 0, x, y, z);
    const v = overhang(group, 1, x, y, z);
    const w = overhang(group, 2, x, y, z);
    const square = dot(u, v, w, u, v, w);
    const distance = f32x4.sqrt(square);
    // Both planes are multiplied by the distance, which spares a division for the box's gradient.
    const alongX = mismatch(group, u, v, w, half, mul(distance, v128.load32_splat(scratch, PLANE)));
    const alongY = mismatch(group + 64, u, v, w, half, mul(distance, v128.load32_splat(scratch, PLANE + 4)));
    const alongZ = mismatch(group + 128, u, v, w, half, mul(distance, v128.load32_splat(scratch, PLANE + 8)));
    const cap = add(add(mul(distance, v128.load32_splat(scratch, PLANE + 12)), alongX), add(alongY, alongZ));
    const open = lanes & i32x4.bitmask(f32x4.le(square, cap));
    // The nearest goes on the stack last.
    const nearest = ctz(i32x4.bitmask(f32x4.eq(square, leastOf(square))) | 8);
    for (let step = 3; step >= 0; step--) {
      const lane = nearest ^ step;
      store<u32>(top, (node << 2) | lane);
      top += ((open >> lane) & 1) << 2;
    }
  }
  return bestLeaf;
}

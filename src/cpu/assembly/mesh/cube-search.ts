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

/** Groups are tested this many at a time, with no branch between them, so that the processor overlaps their work. */
const BATCH = 16;

/** A thread's scratch: the squared distances found, at low x and at high x; the capping plane; the cube; and a list for each level. */
export const CUBE_SCRATCH = 8192;
const PLANE = 32;
const CENTRE = 48;
const CORNERS = 64;
const HALF = 128;
const HINT = 132;
const BEST = 136;
const LISTS = 144;
/** A node's number, and the square of its distance from the centre. */
const ENTRY = 8;
const LIST_BYTES = 4 * BATCH * ENTRY;

/** Transposes nodes 4n to 4n + 3 into group n. */
export function groupNodes(nodes: usize, nodeCount: i32, groups: usize): void {
  for (let at = 256; at < nodeCount << 6; at += 256) {
    for (let row = 0; row < 64; row += 16) {
      const from = nodes + at + row;
      const to = groups + at + (row << 2);
      const lowAB = v128.shuffle<f32>(v128.load(from), v128.load(from, 64), 0, 4, 1, 5),
        highAB = v128.shuffle<f32>(v128.load(from), v128.load(from, 64), 2, 6, 3, 7),
        lowCD = v128.shuffle<f32>(v128.load(from, 128), v128.load(from, 192), 0, 4, 1, 5),
        highCD = v128.shuffle<f32>(v128.load(from, 128), v128.load(from, 192), 2, 6, 3, 7);
      v128.store(to, v128.shuffle<f64>(lowAB, lowCD, 0, 2));
      v128.store(to, v128.shuffle<f64>(lowAB, lowCD, 1, 3), 16);
      v128.store(to, v128.shuffle<f64>(highAB, highCD, 0, 2), 32);
      v128.store(to, v128.shuffle<f64>(highAB, highCD, 1, 3), 48);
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
function tryLeaf(scratch: usize, tree: usize, leaf: u32): bool {
  const x = v128.load(scratch, CORNERS),
    y = v128.load(scratch, CORNERS + 16),
    z = v128.load(scratch, CORNERS + 32),
    side = v128.load(scratch, CORNERS + 48);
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

/** Lists the grandchildren of the nodes from `first` to `end` that may hold something nearer, and returns the end of that list. */
function openGroups(scratch: usize, groups: usize, first: usize, end: usize, list: usize): usize {
  let next = list;
  for (let entry = first; entry < end; entry += ENTRY) {
    const node = load<u32>(entry);
    const group = groups + (node << 8);
    const x = v128.load32_splat(scratch, CENTRE),
      y = v128.load32_splat(scratch, CENTRE + 4),
      z = v128.load32_splat(scratch, CENTRE + 8);
    const u = overhang(group, 0, x, y, z);
    const v = overhang(group, 1, x, y, z);
    const w = overhang(group, 2, x, y, z);
    const square = dot(u, v, w, u, v, w);
    const distance = f32x4.sqrt(square);
    const half = v128.load32_splat(scratch, HALF);
    // Both planes are multiplied by the distance, which spares a division for the box's gradient.
    const alongX = mismatch(group, u, v, w, half, mul(distance, v128.load32_splat(scratch, PLANE)));
    const alongY = mismatch(group + 64, u, v, w, half, mul(distance, v128.load32_splat(scratch, PLANE + 4)));
    const alongZ = mismatch(group + 128, u, v, w, half, mul(distance, v128.load32_splat(scratch, PLANE + 8)));
    const cap = add(add(mul(distance, v128.load32_splat(scratch, PLANE + 12)), alongX), add(alongY, alongZ));
    const open = i32x4.bitmask(f32x4.le(square, cap));
    const children = i32x4.add(i32x4.splat(node << 2), i32x4(0, 1, 2, 3));
    const low = v128.shuffle<i32>(children, square, 0, 4, 1, 5),
      high = v128.shuffle<i32>(children, square, 2, 6, 3, 7);
    v128.store64_lane(next, low, 0);
    next += (open & 1) << 3;
    v128.store64_lane(next, low, 1);
    next += (open & 2) << 2;
    v128.store64_lane(next, high, 0);
    next += (open & 4) << 1;
    v128.store64_lane(next, high, 1);
    next += open & 8;
  }
  return next;
}

/** Moves the nearest entry to the front. As whole numbers, entries compare by their squares. */
// @inline
function nearestFirst(list: usize, end: usize): void {
  let nearest = list;
  for (let entry = list + ENTRY, least = load<u64>(list); entry < end; entry += ENTRY) {
    const isNearer = load<u64>(entry) < least;
    nearest = select<usize>(entry, nearest, isNearer);
    least = select<u64>(load<u64>(entry), least, isNearer);
  }
  const entry = load<u64>(nearest);
  store<u64>(nearest, load<u64>(list));
  store<u64>(list, entry);
}

/** Searches the nodes of one list, which are all of one level. */
function searchList(scratch: usize, tree: usize, list: usize, end: usize): void {
  if (end == list) return;
  if (load<u32>(list) >= load<u32>(tree, FIRST_LEAF)) {
    nearestFirst(list, end);
    let lowered = false;
    for (let entry = list; entry < end; entry += ENTRY) {
      const leaf = load<u32>(entry);
      if (leaf == load<u32>(scratch, HINT) || !tryLeaf(scratch, tree, leaf)) continue;
      store<u32>(scratch, leaf, BEST);
      lowered = true;
    }
    if (lowered) fitPlane(scratch);
    return;
  }
  if (end > list + BATCH * ENTRY) nearestFirst(list, end);
  for (let first = list; first < end; first += BATCH * ENTRY) {
    const below = list + LIST_BYTES;
    searchList(
      scratch,
      tree,
      below,
      openGroups(scratch, load<usize>(tree, GROUPS), first, min(first + BATCH * ENTRY, end), below),
    );
  }
}

/**
 * Leaves the corners' squared distances, at most `reach` squared, in the scratch. Tries the leaf `hint` first, and returns the
 * last leaf that lowered a corner. The root is no leaf.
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
  v128.store(scratch, splat(reach * reach));
  v128.store(scratch, splat(reach * reach), 16);
  v128.store(scratch, add(f32x4(lowX, lowY, lowZ, 0), splat(side / 2)), CENTRE);
  v128.store(scratch, splat(lowX), CORNERS);
  v128.store(scratch, add(splat(lowY), mul(splat(side), f32x4(0, 0, 1, 1))), CORNERS + 16);
  v128.store(scratch, add(splat(lowZ), mul(splat(side), f32x4(0, 1, 0, 1))), CORNERS + 32);
  v128.store(scratch, splat(side), CORNERS + 48);
  store<f32>(scratch, side / 2, HALF);
  store<u32>(scratch, hint, HINT);
  store<u32>(scratch, hint, BEST);
  tryLeaf(scratch, tree, hint);
  fitPlane(scratch);
  // A tree of odd depth has two nodes above its groups.
  const roots = 1 + (ctz(load<i32>(tree, FIRST_LEAF)) & 1);
  v128.store(scratch, i32x4(roots, 0, 3, 0), LISTS);
  searchList(scratch, tree, scratch + LISTS, scratch + LISTS + roots * ENTRY);
  return load<u32>(scratch, BEST);
}

// A BVH over the triangles of one box, which follows them through edits. The leaves are triangles in Morton order, and
// four nodes in a row share a parent. A node has 64 bytes: the bounds of its triangles, then those of their unit
// normals. Edits only widen a parent, so the tree is built again when much has changed.
import { least, most, mul, splat, sub } from '../shared/lanes';
import { cornerOf, isLive, leafOf, positionOf, setLeaf } from './half-edges';
import { cross, greater, inner, lesser, sum, sums, unit } from './vectors';
import { found, histogram, isOwned, itemAt, levels, nodes, setItem, sorting, stack } from './work';

/** A normal with less than this along a direction does not count as facing it. It is far above the rounding of a sliver's normal. */
export const FACING: f32 = 0.02;
/** Morton codes have 6 bits an axis, and are sorted in two passes. */
const DIGIT = 9;
const LAST_CELL: f32 = 63;

let height = 0;

// @inline
function nodeAt(level: i32, index: i32): usize {
  return load<usize>(levels + (level << 2)) + ((<usize>index) << 6);
}

// @inline
function empty(node: usize): void {
  v128.store(node, splat(1e30));
  v128.store(node, splat(-1e30), 16);
  v128.store(node, splat(2), 32);
  v128.store(node, splat(-2), 48);
}

// @inline
export function normalOf(triangle: i32): v128 {
  const first = positionOf(cornerOf(triangle, 0));
  return unit(cross(sub(positionOf(cornerOf(triangle, 1)), first), sub(positionOf(cornerOf(triangle, 2)), first)));
}

// @inline
function fillLeaf(leaf: usize, triangle: i32): void {
  const a = positionOf(cornerOf(triangle, 0));
  const b = positionOf(cornerOf(triangle, 1));
  const c = positionOf(cornerOf(triangle, 2));
  const normal = unit(cross(sub(b, a), sub(c, a)));
  v128.store(leaf, least(a, least(b, c)));
  v128.store(leaf, most(a, most(b, c)), 16);
  v128.store(leaf, normal, 32);
  v128.store(leaf, normal, 48);
}

// @inline
function widen(parent: usize, child: usize): void {
  v128.store(parent, least(v128.load(parent), v128.load(child)));
  v128.store(parent, most(v128.load(parent, 16), v128.load(child, 16)), 16);
  v128.store(parent, least(v128.load(parent, 32), v128.load(child, 32)), 32);
  v128.store(parent, most(v128.load(parent, 48), v128.load(child, 48)), 48);
}

// @inline
function spread(cells: v128): v128 {
  let bits = v128.and(v128.or(cells, i32x4.shl(cells, 8)), i32x4.splat(0xf00f));
  bits = v128.and(v128.or(bits, i32x4.shl(bits, 4)), i32x4.splat(0xc30c3));
  return v128.and(v128.or(bits, i32x4.shl(bits, 2)), i32x4.splat(0x249249));
}

/** Moves pairs of a code and a triangle, in the order of one digit of the code. */
function sortBy(shift: i32, from: usize, to: usize, count: i32): void {
  const mask = (1 << DIGIT) - 1;
  memory.fill(histogram, 0, 4 << DIGIT);
  for (let n = 0; n < count; n++) {
    const digit = (itemAt(from, 2 * n) >> shift) & mask;
    setItem(histogram, digit, itemAt(histogram, digit) + 1);
  }
  for (let digit = 0, start = 0; digit <= mask; digit++) {
    const size = itemAt(histogram, digit);
    setItem(histogram, digit, start);
    start += size;
  }
  for (let n = 0; n < count; n++) {
    const digit = (itemAt(from, 2 * n) >> shift) & mask;
    const place = itemAt(histogram, digit);
    setItem(histogram, digit, place + 1);
    store<i64>(to + 8 * place, load<i64>(from + 8 * n));
  }
}

let entryCount = 0;

/** Gives a triangle a leaf in the next tree, beside those that lie near the vertex. It need not be live yet. */
// @inline
export function enter(triangle: i32, vertex: i32): void {
  setItem(sorting, 2 * entryCount, vertex);
  setItem(sorting, 2 * entryCount++ + 1, triangle);
}

/** Builds the tree over what was entered, and returns how many triangles those are. */
export function buildTree(): i32 {
  const count = entryCount;
  entryCount = 0;
  let low = splat(1e30);
  let high = splat(-1e30);
  for (let n = 0; n < count; n++) {
    low = least(low, positionOf(itemAt(sorting, 2 * n)));
    high = most(high, positionOf(itemAt(sorting, 2 * n)));
  }
  const extent = sub(high, low);
  const longest = greater(
    f32x4.extract_lane(extent, 0),
    greater(f32x4.extract_lane(extent, 1), f32x4.extract_lane(extent, 2)),
  );
  const scale = splat(LAST_CELL / (longest + 1e-3));
  for (let n = 0; n < count; n++) {
    const bits = spread(i32x4.trunc_sat_f32x4_s(mul(sub(positionOf(itemAt(sorting, 2 * n)), low), scale)));
    setItem(
      sorting,
      2 * n,
      i32x4.extract_lane(bits, 0) | (i32x4.extract_lane(bits, 1) << 1) | (i32x4.extract_lane(bits, 2) << 2),
    );
  }
  sortBy(0, sorting, sorting + 8 * count, count);
  sortBy(DIGIT, sorting + 8 * count, sorting, count);

  store<usize>(levels, nodes);
  for (let leaf = 0; leaf < count; leaf++) {
    const triangle = itemAt(sorting, 2 * leaf + 1);
    const live = isLive(triangle);
    if (live) fillLeaf(nodeAt(0, leaf), triangle);
    else empty(nodeAt(0, leaf));
    if (!live || isOwned(triangle)) setLeaf(triangle, leaf);
  }
  height = 0;
  for (let size = count; ; height++) {
    for (; size & 3 || size === 0; size++) empty(nodeAt(height, size));
    if (size === 4) break;
    store<usize>(levels + 4 * (height + 1), nodeAt(height, size));
    size >>= 2;
    for (let index = 0; index < size; index++) {
      const parent = nodeAt(height + 1, index);
      empty(parent);
      for (let child = 0; child < 4; child++) widen(parent, nodeAt(height, 4 * index + child));
    }
  }
  return count;
}

/** To be called for an owned triangle that has changed. */
export function refit(triangle: i32): void {
  let index = leafOf(triangle);
  const leaf = nodeAt(0, index);
  if (!isLive(triangle)) {
    empty(leaf);
    return;
  }
  fillLeaf(leaf, triangle);
  for (let level = 1; level <= height; level++) {
    index >>= 2;
    const node = nodeAt(level, index);
    const below = v128.or(
      f32x4.lt(v128.load(leaf), v128.load(node)),
      f32x4.lt(v128.load(leaf, 32), v128.load(node, 32)),
    );
    const above = v128.or(
      f32x4.gt(v128.load(leaf, 16), v128.load(node, 16)),
      f32x4.gt(v128.load(leaf, 48), v128.load(node, 48)),
    );
    if (!v128.any_true(v128.or(below, above))) return;
    widen(node, leaf);
  }
}

/** The slab that searches keep to: where a point has between `slabBottom` and `slabTop` along `slabNormal`. */
let slabOrigin = f32x4(0, 0, 0, 0);
let slabNormal = f32x4(0, 0, 0, 0);
let slabBottom: f32 = 0;
let slabTop: f32 = 0;

/** Heights are measured from `origin`. */
// @inline
export function setSlab(origin: v128, normal: v128, bottom: f32, top: f32): void {
  slabOrigin = origin;
  slabNormal = normal;
  slabBottom = bottom;
  slabTop = top;
}

// @inline
function meetsSlab(triangle: i32): bool {
  const a = inner(sub(positionOf(cornerOf(triangle, 0)), slabOrigin), slabNormal);
  const b = inner(sub(positionOf(cornerOf(triangle, 1)), slabOrigin), slabNormal);
  const c = inner(sub(positionOf(cornerOf(triangle, 2)), slabOrigin), slabNormal);
  return lesser(a, lesser(b, c)) <= slabTop && greater(a, greater(b, c)) >= slabBottom;
}

// @inline
function boundsMeetSlab(node: usize): bool {
  const from = mul(sub(v128.load(node), slabOrigin), slabNormal);
  const to = mul(sub(v128.load(node, 16), slabOrigin), slabNormal);
  return sum(least(from, to)) <= slabTop && sum(most(from, to)) >= slabBottom;
}

/** How far apart the bounds are along each axis. */
// @inline
function gap(node: usize, low: v128, high: v128): v128 {
  return most(most(sub(v128.load(node), high), sub(low, v128.load(node, 16))), splat(0));
}

// @inline
function leastAlong(bounds: usize, direction: v128): v128 {
  return least(mul(v128.load(bounds), direction), mul(v128.load(bounds, 16), direction));
}

/**
 * Lists in `found` the triangles that meet the slab, whose bounds meet these, and that do not face `direction`, which may
 * be zero. It stops at `enough`, and returns how many.
 */
export function findTriangles(low: v128, high: v128, direction: v128, enough: i32): i32 {
  let count = 0;
  // An entry is the level and the first index of four nodes.
  setItem(stack, 0, height);
  for (let top = 1; top > 0 && count < enough;) {
    const entry = itemAt(stack, --top);
    const level = entry & 15;
    const node = nodeAt(level, entry >> 4);
    const gaps = sums(
      gap(node, low, high),
      gap(node + 64, low, high),
      gap(node + 128, low, high),
      gap(node + 192, low, high),
    );
    const facings = sums(
      leastAlong(node + 32, direction),
      leastAlong(node + 96, direction),
      leastAlong(node + 160, direction),
      leastAlong(node + 224, direction),
    );
    for (
      let met = i32x4.bitmask(v128.and(f32x4.le(gaps, splat(0)), f32x4.le(facings, splat(FACING))));
      met;
      met &= met - 1
    ) {
      const index = (entry >> 4) + ctz(met);
      if (level === 0) {
        const triangle = itemAt(sorting, 2 * index + 1);
        if (meetsSlab(triangle)) setItem(found, count++, triangle);
      } else if (boundsMeetSlab(node + (ctz(met) << 6))) setItem(stack, top++, (index << 6) | (level - 1));
    }
  }
  return count;
}

// The first triangle along a ray, by the tree of tree-build.ts and the groups of cube-search.ts.
import { add, dot, least, most, mul, splat, sub } from '../shared/lanes';
import { endOf, firstOf } from './tree-build';
import { FRAME_BYTES, OUTWARD } from './triangle-distance';
import { combine, xOf, yOf, zOf } from './vertices';

/** In the mesh's units, which are about 1 across: by this much a ray may miss a triangle's edge and still hit it. */
const GRACE: f32 = 2e-7;

/** As src/cpu/mesh/bvh.ts writes it. */
@unmanaged
export class RayTree {
  groups!: usize;
  frames!: usize;
  numbers!: usize;
  count!: u32;
  firstLeaf!: u32;
}

/** A thread's scratch: the share of its step at which the ray hit, then a stack of nodes, each with where the ray enters it. */
export const RAY_SCRATCH = 512;
const STACK = 16;

// @inline
function ratesOf(rows: usize, step: v128): v128 {
  return combine(v128.load(rows), v128.load(rows, 16), v128.load(rows, 32), step);
}

// @inline
function valuesOf(rows: usize, start: v128): v128 {
  return add(ratesOf(rows, start), v128.load(rows, 48));
}

/** A vector along one axis of each of four boxes. */
// @inline
function along(row: usize, vector: v128): v128 {
  return dot(
    v128.load(row),
    v128.load(row, 64),
    v128.load(row, 128),
    splat(xOf(vector)),
    splat(yOf(vector)),
    splat(zOf(vector)),
  );
}

/** The shares of its step, up to `best`, at which a ray enters each of a node's four grandchildren, or 2 where it does not. */
// @inline
export function entriesOf(tree: RayTree, node: u32, start: v128, step: v128, best: f32): v128 {
  const group = tree.groups + (node << 8);
  let enters = splat(0);
  let leaves = splat(best);
  for (let axis = 0; axis < 3; axis++) {
    const row = group + (axis << 4);
    const place = add(along(row, start), v128.load(row, 192));
    const half = add(v128.load(group + (axis << 6), 48), splat(4 * GRACE));
    const pace = f32x4.div(splat(1), along(row, step));
    const one = mul(sub(half, place), pace);
    const other = mul(sub(f32x4.neg(half), place), pace);
    enters = most(enters, least(one, other));
    leaves = least(leaves, most(one, other));
  }
  return v128.bitselect(enters, splat(2), f32x4.le(enters, leaves));
}

/**
 * Returns the triangle's number times two, plus 1 if the ray met its back; or −1. The share of its step at which it did, or 1, is
 * left at the start of the scratch.
 */
export function castRay(tree: RayTree, scratch: usize, start: v128, step: v128): i32 {
  let best: f32 = 1;
  let hit = -1;
  // A tree of odd depth has two nodes above its groups.
  const roots = 1 + <i32>(ctz(tree.firstLeaf) & 1);
  v128.store(scratch, i32x4(roots, 0, 3, 0), STACK);
  for (let top = scratch + STACK + (roots << 3); top > scratch + STACK;) {
    top -= 8;
    const node = load<u32>(top);
    if (load<f32>(top, 4) > best) continue;
    if (node < tree.firstLeaf) {
      const enters = entriesOf(tree, node, start, step, best);
      const open = i32x4.bitmask(f32x4.le(enters, splat(1)));
      if (!open) continue;
      v128.store(scratch, enters);
      const pairs = least(enters, v128.shuffle<f32>(enters, enters, 2, 3, 0, 1));
      const nearest = ctz(
        i32x4.bitmask(f32x4.eq(enters, least(pairs, v128.shuffle<f32>(pairs, pairs, 1, 0, 3, 2)))) | 8,
      );
      // The nearest goes on the stack last.
      for (let turn = 3; turn >= 0; turn--) {
        const lane = nearest ^ turn;
        store<u32>(top, (node << 2) | lane);
        store<f32>(top, load<f32>(scratch + (lane << 2)), 4);
        top += ((open >> lane) & 1) << 3;
      }
      continue;
    }
    for (let n = firstOf(node, tree.count), end = endOf(node, tree.count); n < end; n++) {
      const frame = tree.frames + n * FRAME_BYTES;
      const rate = f32x4.extract_lane(ratesOf(frame, step), 3);
      const share = -f32x4.extract_lane(valuesOf(frame, start), 3) / rate;
      const place = add(start, mul(step, splat(share)));
      const isWithin = (i32x4.bitmask(f32x4.le(valuesOf(frame + OUTWARD, place), splat(GRACE))) & 7) == 7;
      if (!(<i32>isWithin & <i32>(share > 0) & <i32>(share <= best))) continue;
      // A sliver's sides meet far beyond its ends.
      if (abs(xOf(valuesOf(frame, place))) > load<f32>(frame, OUTWARD + 12) + GRACE) continue;
      // Of faces that coincide, the first counts, so that the tree's order does not.
      const found = 2 * load<i32>(tree.numbers + (n << 2)) + <i32>(rate > 0);
      if (share == best && found > hit) continue;
      best = share;
      hit = found;
    }
  }
  store<f32>(scratch, best);
  return hit;
}

/** A ray is six f32: its start, and the step to its end. */
export function castRays(
  chunk: i32,
  thread: i32,
  chunkSize: i32,
  rays: usize,
  rayCount: i32,
  shares: usize,
  hits: usize,
  tree: usize,
  scratches: usize,
): void {
  const scratch = scratches + thread * RAY_SCRATCH;
  for (let ray = chunk * chunkSize; ray < min((chunk + 1) * chunkSize, rayCount); ray++) {
    const hit = castRay(changetype<RayTree>(tree), scratch, v128.load(rays + ray * 24), v128.load(rays + ray * 24, 12));
    store<f32>(shares + (ray << 2), load<f32>(scratch));
    store<i32>(hits + (ray << 2), hit);
  }
}

// An edit replaces a patch of triangles by another with the same outline. This says whether the mesh would then still
// be free of self-intersections.
import { add, least, most, splat, sub } from '../shared/lanes';
import { FACING, findTriangles, normalOf, setSlab } from './bvh';
import { cornerOf, positionOf } from './half-edges';
import { trianglesTouch } from './touching';
import { cross, greater, inner, lesser, scaled, unit } from './vectors';
import { found, itemAt, newTriangles, oldTriangles, setItem } from './work';

/** Bounds are widened by this, in voxels, against rounding. */
export const SLACK: f32 = 2e-3;
/** How many directions are tried before pairs are, and how far each leans to a normal that the last did not face. */
const TURNS = 3;
const TURN: f32 = 0.7;

let oldCount = 0;
export let newCount = 0;
/** After `isClear`, a view that all triangles in the patch's region face, or else zero. */
export let clearView = f32x4(0, 0, 0, 0);

// @inline
export function beginPatch(): void {
  oldCount = 0;
  newCount = 0;
}

// @inline
export function addOld(triangle: i32): void {
  setItem(oldTriangles, oldCount++, triangle);
}

/** A new triangle has 32 bytes: its corners, its number in the mesh, and its normal. */
// @inline
function newAt(index: i32): usize {
  return newTriangles + (index << 5);
}
// @inline
export function newCorner(index: i32, corner: i32): i32 {
  return itemAt(newAt(index), corner);
}
// @inline
export function newNumber(index: i32): i32 {
  return itemAt(newAt(index), 3);
}
// @inline
export function newNormal(index: i32): v128 {
  return v128.load(newAt(index), 16);
}

/** Returns its shape: its least height over its longest side. */
// @inline
export function addNew(triangle: i32, a: i32, b: i32, c: i32): f32 {
  const e = sub(positionOf(b), positionOf(a));
  const f = sub(positionOf(c), positionOf(a));
  const g = sub(f, e);
  const normal = cross(e, f);
  const length = sqrt<f32>(inner(normal, normal) + 1e-30);
  v128.store(newAt(newCount), i32x4(a, b, c, triangle));
  v128.store(newAt(newCount++), scaled(normal, 1 / length), 16);
  return length / greater(greater(inner(e, e), inner(f, f)), greater(inner(g, g), 1e-12));
}

/** The convex region that holds both patches is this box, cut to a slab. */
let low = f32x4(0, 0, 0, 0);
let high = f32x4(0, 0, 0, 0);

/** Returns the slab's normal. */
function measureRegion(oldVertex: i32): v128 {
  let total = splat(0);
  for (let index = 0; index < newCount; index++) total = add(total, newNormal(index));
  const direction = unit(total);
  const origin = positionOf(oldVertex);
  let lowest = origin;
  let highest = origin;
  let bottom: f32 = 0;
  let top: f32 = 0;
  for (let index = 0; index < newCount; index++) {
    for (let corner = 0; corner < 3; corner++) {
      const position = positionOf(newCorner(index, corner));
      const height = inner(sub(position, origin), direction);
      lowest = least(lowest, position);
      highest = most(highest, position);
      bottom = lesser(bottom, height);
      top = greater(top, height);
    }
  }
  low = sub(lowest, splat(SLACK));
  high = add(highest, splat(SLACK));
  setSlab(origin, direction, bottom - SLACK, top + SLACK);
  return direction;
}

/**
 * `oldVertex` is the vertex that only the old patch has, or else any of its vertices.
 *
 * A line enters and leaves a solid by turns. So if all triangles in a convex region face one way, no line in that
 * direction meets two of them there, and a new patch that faces that way too can only meet the old one. That settles
 * most edits without testing any pair.
 */
export function isClear(oldVertex: i32): bool {
  let view = measureRegion(oldVertex);
  clearView = splat(0);
  for (let turn = 0; turn < TURNS && facesAll(view); turn++) {
    if (findTriangles(low, high, view, 1) === 0) {
      clearView = view;
      return true;
    }
    // Beside a crease, a view from between its faces sees both.
    view = unit(add(view, scaled(normalOf(itemAt(found, 0)), TURN)));
  }
  return !anyPairTouches();
}

function facesAll(view: v128): bool {
  for (let index = 0; index < newCount; index++) if (inner(newNormal(index), view) <= FACING) return false;
  return true;
}

function isOld(triangle: i32): bool {
  for (let index = 0; index < oldCount; index++) if (itemAt(oldTriangles, index) === triangle) return true;
  return false;
}

/** Whether one of the first `count` new triangles touches this one. */
function touchesNew(count: i32, p: i32, q: i32, r: i32): bool {
  const from = sub(least(positionOf(p), least(positionOf(q), positionOf(r))), splat(SLACK));
  const to = add(most(positionOf(p), most(positionOf(q), positionOf(r))), splat(SLACK));
  for (let index = 0; index < count; index++) {
    const a = positionOf(newCorner(index, 0));
    const b = positionOf(newCorner(index, 1));
    const c = positionOf(newCorner(index, 2));
    if (v128.any_true(v128.or(f32x4.gt(least(a, least(b, c)), to), f32x4.lt(most(a, most(b, c)), from)))) continue;
    if (trianglesTouch(newCorner(index, 0), newCorner(index, 1), newCorner(index, 2), p, q, r)) return true;
  }
  return false;
}

function anyPairTouches(): bool {
  for (let index = 1; index < newCount; index++) {
    if (touchesNew(index, newCorner(index, 0), newCorner(index, 1), newCorner(index, 2))) return true;
  }
  for (let n = 0, count = findTriangles(low, high, splat(0), i32.MAX_VALUE); n < count; n++) {
    const triangle = itemAt(found, n);
    if (isOld(triangle)) continue;
    if (touchesNew(newCount, cornerOf(triangle, 0), cornerOf(triangle, 1), cornerOf(triangle, 2))) return true;
  }
  return false;
}

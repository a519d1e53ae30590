// Whether a collapse leaves the mesh free of self-intersections, as patch.ts says, but mostly without a search. A zone is
// kept in which all triangles are known to face one view, and a fan within it that faces that too is clear. On a smooth
// surface the zone is the whole box, which then needs no tree at all.
import { add, least, most, mul, splat, sub } from '../shared/lanes';
import { buildTree, enter, FACING, findTriangles, normalOf, refit, setSlab } from './bvh';
import { cornerOf, isLive, triangleOf } from './half-edges';
import { addNew, addOld, beginPatch, clearView, isClear, SLACK } from './patch';
import { before, degree, fanFaces, neighbour, ringHigh, ringLow, spokeEdge } from './ring';
import { greater, inner, sum, unit } from './vectors';
import { itemAt, memberCount, members } from './work';

/** A new zone reaches this many times a ring's size beyond it. */
const REACH: f32 = 2;
/** After a zone was looked for in vain, this many searches pass before the next try. */
const PATIENCE = 3;

let zoneLow = f32x4(0, 0, 0, 0);
let zoneHigh = f32x4(0, 0, 0, 0);
let zoneView = f32x4(0, 0, 0, 0);
let waiting = 0;
/** How many triangles the tree was built over, and how many of those are left. Both are 0 while there is none. */
let built = 0;
let left = 0;

// @inline
function setZone(low: v128, high: v128, view: v128): void {
  zoneLow = low;
  zoneHigh = high;
  zoneView = view;
}

// @inline
function forgetZone(): void {
  zoneLow = splat(Infinity);
}

/** To be called for each box. */
export function beginClearance(): void {
  built = 0;
  left = 0;
  waiting = 0;
  forgetZone();
  let low = splat(2);
  let high = splat(-2);
  let view = splat(0);
  for (let start = 0; start < memberCount; start += 64) {
    for (let n = start; n < min(start + 64, memberCount); n++) {
      const normal = normalOf(itemAt(members, n));
      low = least(low, normal);
      high = most(high, normal);
    }
    view = unit(add(low, high));
    if (sum(least(mul(low, view), mul(high, view))) <= FACING) return;
  }
  setZone(splat(-Infinity), splat(Infinity), view);
}

/** To be called between sweeps. Edits only widen the tree's nodes, so it is dropped once half of its triangles are gone. */
export function dropStaleTree(): void {
  if (2 * left >= built) return;
  built = 0;
  left = 0;
}

function buildOverLive(): void {
  for (let n = 0; n < memberCount; n++) {
    const triangle = itemAt(members, n);
    if (isLive(triangle)) enter(triangle, cornerOf(triangle, 0));
  }
  built = buildTree();
  left = built;
}

/** If it is, the collapse must follow. */
export function isFanClear(vertex: i32, spoke: i32): bool {
  const keepsZone = fanFaces(zoneView, FACING);
  const beyond = v128.or(
    f32x4.lt(sub(ringLow, splat(SLACK)), zoneLow),
    f32x4.gt(add(ringHigh, splat(SLACK)), zoneHigh),
  );
  if (keepsZone && !v128.any_true(beyond)) return true;

  if (!built) buildOverLive();
  beginPatch();
  for (let index = 0; index < degree; index++) {
    const triangle = triangleOf(spokeEdge(index));
    addOld(triangle);
    if (index !== spoke && index !== before(spoke))
      addNew(triangle, neighbour(spoke), neighbour(index), neighbour(index + 1));
  }
  if (!isClear(vertex)) return false;
  if (!keepsZone) forgetZone();
  if (inner(clearView, clearView) > 0 && --waiting < 0) seekZone();
  return true;
}

function seekZone(): void {
  const size = sub(ringHigh, ringLow);
  const longest = greater(
    f32x4.extract_lane(size, 0),
    greater(f32x4.extract_lane(size, 1), f32x4.extract_lane(size, 2)),
  );
  const low = sub(ringLow, splat(REACH * longest));
  const high = add(ringHigh, splat(REACH * longest));
  setSlab(low, splat(0), 0, 0);
  if (findTriangles(low, high, clearView, 1) > 0) waiting = PATIENCE;
  else setZone(low, high, clearView);
}

/** To be called once the ring's triangles have changed. */
// @inline
export function followRing(): void {
  if (!built) return;
  left -= 2;
  for (let index = 0; index < degree; index++) refit(triangleOf(spokeEdge(index)));
}

// How far a new patch is from the points of the original surface that the old one stands for, in place and in colour.
import { add, least, splat, sub } from '../shared/lanes';
import {
  addPoint,
  firstPoint,
  homeOf,
  nextPoint,
  NONE,
  positionOf,
  setFirstPoint,
  setHome,
  triangleOf,
} from './half-edges';
import { along, degree, groupAt, IN_FAN, neighbour, NORMAL, SECOND, spokeEdge, THIRD } from './ring';
import { allX, allY, allZ, greater, inner, lesser, scaled } from './vectors';
import { cursors, itemAt, setItem } from './work';

/** For each vertex 16 bytes, scaled so that a difference counts as that distance; or 0. */
let colours: usize = 0;
/** A byte for each vertex, set if it is no point of the true surface; or 0. */
let strays: usize = 0;
/** The corner that all triangles of the fan begin with. */
let apex = 0;
/** The triangle that `distanceToFan` found nearest, and the shares of its second and third corner there. */
let chosen = 0;
let second: f32 = 0;
let third: f32 = 0;

// @inline
export function usePoints(pointColours: usize, strayPoints: usize): void {
  colours = pointColours;
  strays = strayPoints;
}

// @inline
export function isStray(vertex: i32): bool {
  return strays !== 0 && load<u8>(strays + vertex) !== 0;
}

/** The dot product of an offset with one triangle's vector. */
// @inline
function alongOne(index: i32, vector: i32, offset: v128): f32 {
  const at = groupAt(index & ~3) + 4 * (index & 3) + vector;
  return inner(f32x4(load<f32>(at), load<f32>(at, 16), load<f32>(at, 32), 0), offset);
}

/** The distance from a point that lies over no new triangle within the limit. */
function distanceToFan(offset: v128): f32 {
  let best: f32 = Infinity;
  for (let index = 0; index < degree; index++) {
    if (!load<i32>(groupAt(index & ~3) + 4 * (index & 3), IN_FAN)) continue;
    const height = alongOne(index, NORMAL, offset);
    if (height * height >= best) continue;
    const u = alongOne(index, SECOND, offset);
    const v = alongOne(index, THIRD, offset);
    // A bit for each side that the point lies beyond: those opposite the second, third and first corner.
    const beyond = <i32>(u < 0) | ((<i32>(v < 0)) << 1) | ((<i32>(u + v > 1)) << 2);
    if (!beyond) {
      best = height * height;
      chosen = index;
      second = u;
      third = v;
    }
    const e = sub(positionOf(neighbour(index)), positionOf(apex));
    const f = sub(positionOf(neighbour(index + 1)), positionOf(apex));
    for (let side = 0; side < 3; side++) {
      if (!(beyond & (1 << side))) continue;
      const line = side === 0 ? f : side === 1 ? e : sub(f, e);
      const from = side === 2 ? sub(offset, e) : offset;
      const share = lesser(greater(inner(from, line) / inner(line, line), 0), 1);
      const away = sub(from, scaled(line, share));
      if (inner(away, away) >= best) continue;
      best = inner(away, away);
      chosen = index;
      second = side === 0 ? 0 : side === 1 ? share : 1 - share;
      third = side === 1 ? 0 : share;
    }
  }
  return sqrt<f32>(best);
}

// @inline
function colourOf(vertex: i32): v128 {
  return v128.load(colours + ((<usize>vertex) << 4));
}

function colourError(point: i32): f32 {
  const first = colourOf(apex);
  const towardsSecond = scaled(sub(colourOf(neighbour(chosen)), first), second);
  const towardsThird = scaled(sub(colourOf(neighbour(chosen + 1)), first), third);
  const off = f32x4.abs(sub(add(first, add(towardsSecond, towardsThird)), colourOf(point)));
  return greater(f32x4.extract_lane(off, 0), greater(f32x4.extract_lane(off, 1), f32x4.extract_lane(off, 2)));
}

/** A bit for each triangle of the group that the offset lies over, within the limit. */
// @inline
function holders(group: usize, x: v128, y: v128, z: v128, limit: v128): i32 {
  const u = along(group + SECOND, x, y, z);
  const v = along(group + THIRD, x, y, z);
  const room = least(sub(splat(1), add(u, v)), sub(limit, f32x4.abs(along(group + NORMAL, x, y, z))));
  return i32x4.bitmask(v128.and(f32x4.ge(least(least(u, v), room), splat(0)), v128.load(group, IN_FAN)));
}

/** The triangle that the offset lies over within the limit, or `NONE`. The search begins with the four around `near`. */
// @inline
function holderOf(offset: v128, near: i32, limit: v128): i32 {
  let first = near & ~3;
  do {
    const bits = holders(groupAt(first), allX(offset), allY(offset), allZ(offset), limit);
    if (bits) return first + ctz(bits);
    first = select<i32>(first + 4, 0, first + 4 < degree);
  } while (first !== (near & ~3));
  return NONE;
}

/** The error of a point that has no holder, or a colour. Chooses a triangle for it. */
function errorAt(point: i32, holder: i32): f32 {
  const offset = sub(positionOf(point), positionOf(apex));
  if (holder === NONE) {
    const distance = distanceToFan(offset);
    return colours ? greater(distance, colourError(point)) : distance;
  }
  chosen = holder;
  second = alongOne(holder, SECOND, offset);
  third = alongOne(holder, THIRD, offset);
  return colourError(point);
}

/**
 * Lists each triangle of the ring that has points, in two words: its first point and its index. The lists are walked in
 * turn, a step each, so that their waits for memory overlap.
 */
// @inline
function openLists(): usize {
  let end = cursors;
  for (let index = 0; index < degree; index++) {
    const point = firstPoint(triangleOf(spokeEdge(index)));
    end = putCursor(end, point, index);
  }
  return end;
}

/** Returns where the next one goes. */
// @inline
function putCursor(at: usize, point: i32, index: i32): usize {
  setItem(at, 0, point);
  setItem(at, 1, index);
  return at + ((<usize>(point !== NONE)) << 3);
}

/** The triangle chosen for the vertex that is to go. Other threads may read its `home`, where a point keeps its own. */
let vertexChoice = 0;

/** The first error past the limit, among the vertex that is to go and the points of the ring; or else 0. */
export function excess(vertex: i32, spoke: i32, limit: f32): f32 {
  apex = neighbour(spoke);
  const origin = positionOf(apex);
  if (!isStray(vertex)) {
    vertexChoice = holderOf(sub(positionOf(vertex), origin), 0, splat(limit));
    if (vertexChoice === NONE || colours) {
      const error = errorAt(vertex, vertexChoice);
      if (error > limit) return error;
      vertexChoice = chosen;
    }
  }
  for (let end = openLists(), kept = cursors; end > cursors; end = kept, kept = cursors) {
    for (let at = cursors; at < end; at += 8) {
      const point = itemAt(at, 0);
      const index = itemAt(at, 1);
      kept = putCursor(kept, nextPoint(point), index);
      let holder = holderOf(sub(positionOf(point), origin), index, splat(limit));
      if (holder === NONE || colours) {
        const error = errorAt(point, holder);
        if (error > limit) return error;
        holder = chosen;
      }
      setHome(point, holder);
    }
  }
  return 0;
}

/** Hands the vertex and the points to the triangles that `excess` has chosen. */
export function handOver(vertex: i32): void {
  let end = openLists();
  for (let index = 0; index < degree; index++) setFirstPoint(triangleOf(spokeEdge(index)), NONE);
  for (let kept = cursors; end > cursors; end = kept, kept = cursors) {
    for (let at = cursors; at < end; at += 8) {
      const point = itemAt(at, 0);
      kept = putCursor(kept, nextPoint(point), 0);
      addPoint(triangleOf(spokeEdge(homeOf(point))), point);
    }
  }
  if (!isStray(vertex)) addPoint(triangleOf(spokeEdge(vertexChoice)), vertex);
}

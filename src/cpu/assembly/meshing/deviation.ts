// How far a new patch is from the points of the original surface that the old one stands for, in place and in colour.
import { add, least, most, mul, splat, sub } from '../shared/lanes';
import { addPoint, firstPoint, homeOf, nextPoint, NONE, positionOf, setFirstPoint, setHome } from './half-edges';
import { newCorner, newCount, newNormal, newNumber, oldCount } from './patch';
import { cross, greater, inner, lesser, scaled } from './vectors';
import { frames, itemAt, oldTriangles } from './work';

/** For each vertex 16 bytes, scaled so that a difference counts as that distance; or 0. */
let colours: usize = 0;
/** A byte for each vertex, set if it is no point of the true surface; or 0. */
let strays: usize = 0;
/** The corner that all new triangles begin with. */
let apex = f32x4(0, 0, 0, 0);
/** The new triangle that the last point went to, and the shares of its second and third corner there. */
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

/** For each new triangle, the columns of the matrix that takes an offset from the apex to three shares and a height. */
function makeFrames(): void {
  apex = positionOf(newCorner(0, 0));
  for (let index = 0; index < newCount; index++) {
    const e = sub(positionOf(newCorner(index, 1)), apex);
    const f = sub(positionOf(newCorner(index, 2)), apex);
    const normal = newNormal(index);
    const acrossF = cross(f, normal);
    const scale: f32 = 1 / inner(acrossF, e);
    const u = scaled(acrossF, scale);
    const v = scaled(cross(normal, e), scale);
    const w = f32x4.neg(add(u, v));
    const lowUV = v128.shuffle<f32>(u, v, 0, 4, 1, 5);
    const lowWN = v128.shuffle<f32>(w, normal, 0, 4, 1, 5);
    const frame = frames + (index << 6);
    v128.store(frame, v128.shuffle<f32>(lowUV, lowWN, 0, 1, 4, 5));
    v128.store(frame, v128.shuffle<f32>(lowUV, lowWN, 2, 3, 6, 7), 16);
    v128.store(
      frame,
      v128.shuffle<f32>(v128.shuffle<f32>(u, v, 2, 6, 2, 6), v128.shuffle<f32>(w, normal, 2, 6, 2, 6), 0, 1, 4, 5),
      32,
    );
  }
  chosen = 0;
}

// @inline
function inFrame(index: i32, offset: v128): v128 {
  const frame = frames + (index << 6);
  const x = mul(v128.load(frame), v128.shuffle<f32>(offset, offset, 0, 0, 0, 0));
  const y = mul(v128.load(frame, 16), v128.shuffle<f32>(offset, offset, 1, 1, 1, 1));
  const z = mul(v128.load(frame, 32), v128.shuffle<f32>(offset, offset, 2, 2, 2, 2));
  return add(add(x, y), add(z, f32x4(0, 0, 1, 0)));
}

/** The distance from a point that lies over no new triangle within the limit. */
function distanceToPatch(offset: v128): f32 {
  let best: f32 = Infinity;
  for (let index = 0; index < newCount; index++) {
    const place = inFrame(index, offset);
    const height = f32x4.extract_lane(place, 3);
    if (height * height >= best) continue;
    // A bit for each side that the point lies beyond: those opposite the second, third and first corner.
    const beyond = i32x4.bitmask(place) & 7;
    if (!beyond) {
      best = height * height;
      chosen = index;
      second = f32x4.extract_lane(place, 0);
      third = f32x4.extract_lane(place, 1);
    }
    const e = sub(positionOf(newCorner(index, 1)), apex);
    const f = sub(positionOf(newCorner(index, 2)), apex);
    for (let side = 0; side < 3; side++) {
      if (!(beyond & (1 << side))) continue;
      const along = side === 0 ? f : side === 1 ? e : sub(f, e);
      const from = side === 2 ? sub(offset, e) : offset;
      const share = lesser(greater(inner(from, along) / inner(along, along), 0), 1);
      const away = sub(from, scaled(along, share));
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
  const first = colourOf(newCorner(chosen, 0));
  const towardsSecond = scaled(sub(colourOf(newCorner(chosen, 1)), first), second);
  const towardsThird = scaled(sub(colourOf(newCorner(chosen, 2)), first), third);
  const off = f32x4.abs(sub(add(first, add(towardsSecond, towardsThird)), colourOf(point)));
  return greater(f32x4.extract_lane(off, 0), greater(f32x4.extract_lane(off, 1), f32x4.extract_lane(off, 2)));
}

/** The point's error, or 0 if that is surely within the limit. Chooses a triangle for it. */
// @inline
function errorAt(point: i32, limit: f32): f32 {
  const offset = sub(positionOf(point), apex);
  const low = f32x4.replace_lane(splat(0), 3, -limit);
  const high = f32x4.replace_lane(splat(2), 3, limit);
  let tries = newCount;
  for (; tries > 0; tries--) {
    const place = inFrame(chosen, offset);
    if (i32x4.all_true(f32x4.eq(least(most(place, low), high), place))) {
      second = f32x4.extract_lane(place, 0);
      third = f32x4.extract_lane(place, 1);
      break;
    }
    chosen = chosen + 1 === newCount ? 0 : chosen + 1;
  }
  const distance = tries > 0 ? <f32>0 : distanceToPatch(offset);
  return colours ? greater(distance, colourError(point)) : distance;
}

/** The triangle chosen for the vertex that is to go. Other threads may read its `home`, where a point keeps its own. */
let vertexChoice = 0;

/** The first error past the limit, among the vertex that is to go and the points of the old patch; or else 0. */
export function excess(vertex: i32, limit: f32): f32 {
  makeFrames();
  const own = isStray(vertex) ? <f32>0 : errorAt(vertex, limit);
  if (own > limit) return own;
  vertexChoice = chosen;
  for (let index = 0; index < oldCount; index++) {
    for (let point = firstPoint(itemAt(oldTriangles, index)); point !== NONE; point = nextPoint(point)) {
      const error = errorAt(point, limit);
      if (error > limit) return error;
      setHome(point, chosen);
    }
  }
  return 0;
}

/** Hands the vertex and the points to the triangles that `excess` has chosen. */
export function handOver(vertex: i32): void {
  for (let index = 0; index < oldCount; index++) {
    const triangle = itemAt(oldTriangles, index);
    store<i32>(frames + (index << 2), firstPoint(triangle));
    setFirstPoint(triangle, NONE);
  }
  for (let index = 0; index < oldCount; index++) {
    for (let point = itemAt(frames, index); point !== NONE;) {
      const following = nextPoint(point);
      addPoint(newNumber(homeOf(point)), point);
      point = following;
    }
  }
  if (!isStray(vertex)) addPoint(newNumber(vertexChoice), vertex);
}

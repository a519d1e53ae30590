// Finds the edges and triangles of marching cubes that join unlike faces, and for each the point where those faces meet.
// sharpen.ts has the layout of a bevel.
import { coordinateOf, intrusion, isOnSource, normalAlong, shortfallOf, squared } from './crossings';
import { NONE } from './half-edges';
import { chunkEnd, chunkStart, sizeX, sizeY, sizeZ, useLattice } from './lattice';
import { itemAt, setItem } from './work';

/** Two normals with a greater cosine than this, that of 20°, belong to one face. */
export const SAME_FACE = 0.94;
/** A point this near to the source's faces, in voxels, is on them. The planes of a curved crease miss it by a little. */
export const ON_FACES = 0.06;
/** How far, in voxels, a crease may lie from its bevel. That of a wedge of 20° can lie this far. */
const FARTHEST = 3.0;
/** By how much the distances outside and inside may contradict a point that is on the surface. */
const OUTER_SLACK = 0.1;
const INNER_SLACK = 0.2;
/** Where parts cross, distances are traced from the voxels, and miss a corner by up to this. The source's faces vouch for it. */
const CORNER_SLACK = 1.0;
/** Three unit normals that span less volume than this meet in no clear corner. */
const LEAST_SPAN = 0.02;

/** What is known of a bevel's point. One that is `SOURCED` is usable if it proves to lie on the source's faces. */
const UNUSABLE = 0;
const USABLE = 1;
const SOURCED = 2;
/** A triangle's mark has a bit for each side that it lists, and this one if it is a corner. */
const CORNER = 8;

// @inline
function isKnown(vertex: i32): bool {
  return normalAlong(vertex, 0) !== 0 || normalAlong(vertex, 1) !== 0 || normalAlong(vertex, 2) !== 0;
}

// @inline
function differ(a: i32, b: i32): bool {
  const cosine =
    normalAlong(a, 0) * normalAlong(b, 0) +
    normalAlong(a, 1) * normalAlong(b, 1) +
    normalAlong(a, 2) * normalAlong(b, 2);
  return cosine < SAME_FACE && isKnown(a) && isKnown(b);
}

/** Writes a byte of `marks` for each triangle, and for each chunk two words of `totals`: its corners and its creases. */
export function markBevels(
  chunk: i32,
  _thread: i32,
  lattice: usize,
  count: i32,
  corners: usize,
  marks: usize,
  totals: usize,
): void {
  useLattice(lattice);
  let cornerCount = 0;
  let creaseCount = 0;
  for (let triangle = chunkStart(chunk); triangle < chunkEnd(chunk, count); triangle++) {
    const a = itemAt(corners, 3 * triangle);
    const b = itemAt(corners, 3 * triangle + 1);
    const c = itemAt(corners, 3 * triangle + 2);
    const unlike = <i32>differ(a, b) | ((<i32>differ(b, c)) << 1) | ((<i32>differ(c, a)) << 2);
    const listed = unlike & (<i32>(a < b) | ((<i32>(b < c)) << 1) | ((<i32>(c < a)) << 2));
    store<u8>(marks + triangle, unlike === 7 ? listed | CORNER : listed);
    cornerCount += <i32>(unlike === 7);
    creaseCount += popcnt(listed);
  }
  setItem(totals, 2 * chunk, cornerCount);
  setItem(totals, 2 * chunk + 1, creaseCount);
}

/** Lists the marked bevels and their points, from the numbers that `totals` now holds. `slack` is that of the source. */
export function listBevels(
  chunk: i32,
  _thread: i32,
  lattice: usize,
  count: i32,
  corners: usize,
  marks: usize,
  totals: usize,
  bevels: usize,
  points: usize,
  slack: f64,
): void {
  useLattice(lattice);
  let corner = itemAt(totals, 2 * chunk);
  let crease = itemAt(totals, 2 * chunk + 1);
  for (let triangle = chunkStart(chunk); triangle < chunkEnd(chunk, count); triangle++) {
    for (let mark = <i32>load<u8>(marks + triangle); mark; mark &= mark - 1) {
      const bit = ctz(mark);
      const a = itemAt(corners, 3 * triangle + (bit % 3));
      const b = itemAt(corners, 3 * triangle + ((bit + 1) % 3));
      const c = mark === CORNER ? itemAt(corners, 3 * triangle + 2) : NONE;
      const bevel = mark === CORNER ? corner++ : crease++;
      const point = points + 24 * bevel;
      v128.store(bevels + 16 * bevel, i32x4(a, b, c, meet(a, b, c, point) ? judge(a, b, c, point, slack) : UNUSABLE));
    }
  }
}

function judge(a: i32, b: i32, c: i32, point: usize, slack: f64): i32 {
  const x = load<f64>(point);
  const y = load<f64>(point, 8);
  const z = load<f64>(point, 16);
  if (max(-min(x, min(y, z)), max(x + 1 - sizeX, max(y + 1 - sizeY, z + 1 - sizeZ))) > 0.5 + ON_FACES) return UNUSABLE;
  const isSourced = isOnSource(a) && isOnSource(b) && (c === NONE || isOnSource(c));
  if (intrusion(x, y, z, INNER_SLACK) > (isSourced && c !== NONE ? CORNER_SLACK : max(OUTER_SLACK, slack)))
    return UNUSABLE;
  return isSourced ? SOURCED : USABLE;
}

/** How far the vertex's face lies in front of a point. */
function heightOf(vertex: i32, x: f64, y: f64, z: f64): f64 {
  return (
    shortfallOf(vertex) +
    normalAlong(vertex, 0) * (coordinateOf(vertex, 0) - x) +
    normalAlong(vertex, 1) * (coordinateOf(vertex, 1) - y) +
    normalAlong(vertex, 2) * (coordinateOf(vertex, 2) - z)
  );
}

/**
 * Writes the point where the faces of a, b and c meet, by Cramer's rule. Without c, the third plane lies across the crease,
 * midway between a and b. False if there is no such point nearby.
 */
function meet(a: i32, b: i32, c: i32, point: usize): bool {
  const x = (coordinateOf(a, 0) + coordinateOf(b, 0)) / 2;
  const y = (coordinateOf(a, 1) + coordinateOf(b, 1)) / 2;
  const z = (coordinateOf(a, 2) + coordinateOf(b, 2)) / 2;
  const ax = normalAlong(a, 0),
    ay = normalAlong(a, 1),
    az = normalAlong(a, 2);
  const bx = normalAlong(b, 0),
    by = normalAlong(b, 1),
    bz = normalAlong(b, 2);
  const ux = ay * bz - az * by,
    uy = az * bx - ax * bz,
    uz = ax * by - ay * bx;
  const cx = c === NONE ? ux : normalAlong(c, 0);
  const cy = c === NONE ? uy : normalAlong(c, 1);
  const cz = c === NONE ? uz : normalAlong(c, 2);
  const span = ux * cx + uy * cy + uz * cz;
  if (abs(span) < LEAST_SPAN) return false;
  const p = heightOf(a, x, y, z) / span;
  const q = heightOf(b, x, y, z) / span;
  const r = c === NONE ? 0 : heightOf(c, x, y, z) / span;
  const dx = p * (by * cz - bz * cy) + q * (cy * az - cz * ay) + r * ux;
  const dy = p * (bz * cx - bx * cz) + q * (cz * ax - cx * az) + r * uy;
  const dz = p * (bx * cy - by * cx) + q * (cx * ay - cy * ax) + r * uz;
  store<f64>(point, x + dx);
  store<f64>(point, y + dy, 8);
  store<f64>(point, z + dz, 16);
  return squared(dx, dy, dz) < FARTHEST * FARTHEST;
}

/** Copies the points that are `SOURCED` into `queries`, and returns how many they are. */
export function gatherSourced(count: i32, bevels: usize, points: usize, queries: usize): i32 {
  let found = 0;
  for (let bevel = 0; bevel < count; bevel++)
    if (itemAt(bevels, 4 * bevel + 3) === SOURCED) memory.copy(queries + 24 * found++, points + 24 * bevel, 24);
  return found;
}

/** Judges the `SOURCED` points by their `distances` from the faces, drops the bevels that are of no use, and returns how many are left. */
export function keepBevels(lattice: usize, count: i32, bevels: usize, points: usize, distances: usize): i32 {
  useLattice(lattice);
  let kept = 0;
  for (let bevel = 0, sourced = 0; bevel < count; bevel++) {
    const record = v128.load(bevels + 16 * bevel);
    const state = i32x4.extract_lane(record, 3);
    const usable = state === SOURCED ? <f64>load<f32>(distances + 4 * sourced++) < ON_FACES : state === USABLE;
    // An edge without a point can still be flipped, but nothing can be done for such a triangle.
    if (!usable && i32x4.extract_lane(record, 2) !== NONE) continue;
    for (let axis = 0; axis < 3; axis++) {
      const own = load<f64>(points + 24 * bevel + 8 * axis);
      store<f64>(points + 24 * kept + 8 * axis, usable ? own : coordinateOf(i32x4.extract_lane(record, 0), axis));
    }
    v128.store(bevels + 16 * kept++, i32x4.replace_lane(record, 3, <i32>usable));
  }
  return kept;
}

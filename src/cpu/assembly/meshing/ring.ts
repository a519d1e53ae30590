// The ring around the vertex that is to go, and the fan that would replace it. Spoke i leads to neighbour i, and triangle i
// lies between neighbours i and i + 1, in the ring as in the fan. Four triangles at a time are worked on, one in each lane.
import { add, dot, least, most, mul, splat, sub } from '../shared/lanes';
import { around, edgeOf, endOf, homeOf, NONE, positionOf } from './half-edges';
import { allX, allY, allZ, inner, scaled, sums } from './vectors';
import { frames, home, LARGEST_PATCH, ring } from './work';

/** Arrays in `ring`, of a word for each spoke: the neighbour's offset from the vertex, the half-edge, the neighbour and its cost. */
const X = 0;
const Y = 288;
const Z = 576;
const EDGES = 864;
const ENDS = 1152;
const COSTS = 1440;
/** Vectors in a group of `frames`, for four triangles. Of the ring: the unit normal and the shape. */
const OLD_NORMAL = 0;
const OLD_SHAPE = 48;
/** Of the fan: what takes an offset from its apex to a height, and to the shares of the second and third corner. */
export const NORMAL = 64;
export const SECOND = 112;
export const THIRD = 160;
/** All bits are set in the lanes that are triangles of the fan. */
export const IN_FAN = 208;

/** No new triangle is thinner than this share of its length, unless it replaces a thinner one. */
const THINNEST: f32 = 0.002;
/** A triangle may not turn further than the angle with this cosine, unless it was a sliver, whose normal means little. */
const LEAST_COSINE: f32 = 0.1;
const SLIVER: f32 = 0.02;
/** Among neighbours that cost the same, as on a plane, this share of the squared length decides for the nearest. */
const LENGTH_WEIGHT: f32 = 1e-6;
const TAKEN = 0x7fffffff;

export let degree = 0;
/** The unit normal of the whole ring, and its bounds. */
export let facing = f32x4(0, 0, 0, 0);
export let ringLow = f32x4(0, 0, 0, 0);
export let ringHigh = f32x4(0, 0, 0, 0);

// @inline
export function spokeEdge(index: i32): i32 {
  return load<i32>(ring + (index << 2), EDGES);
}
/** The index may be `degree`, which stands for 0. */
// @inline
export function neighbour(index: i32): i32 {
  return load<i32>(ring + (index << 2), ENDS);
}
// @inline
export function before(index: i32): i32 {
  return select<i32>(index, degree, index) - 1;
}
/** Of the four triangles from `first` on, which is a multiple of 4. */
// @inline
export function groupAt(first: i32): usize {
  return frames + (first << 6);
}
/** The dot products of a group's vectors with one that is the same in all lanes. */
// @inline
export function along(vectors: usize, x: v128, y: v128, z: v128): v128 {
  return dot(v128.load(vectors), v128.load(vectors, 16), v128.load(vectors, 32), x, y, z);
}
// @inline
function storeVectors(vectors: usize, x: v128, y: v128, z: v128, scale: v128): void {
  v128.store(vectors, mul(x, scale));
  v128.store(vectors, mul(y, scale), 16);
  v128.store(vectors, mul(z, scale), 32);
}
// @inline
function indicesFrom(first: i32): v128 {
  return i32x4.add(i32x4.splat(first), i32x4(0, 1, 2, 3));
}
// @inline
function minor(a: v128, b: v128, c: v128, d: v128): v128 {
  return sub(mul(a, b), mul(c, d));
}

/** False if the vertex has a neighbour in another box, or too many. */
export function gatherRing(vertex: i32): bool {
  const centre = positionOf(vertex);
  const first = edgeOf(vertex);
  const box = home;
  const start = ring;
  let low = centre;
  let high = centre;
  let edge = first;
  let at = start;
  do {
    const end = endOf(edge);
    if (at === start + 4 * LARGEST_PATCH || homeOf(end) !== box) return false;
    const position = positionOf(end);
    const offset = sub(position, centre);
    low = least(low, position);
    high = most(high, position);
    store<f32>(at, f32x4.extract_lane(offset, 0), X);
    store<f32>(at, f32x4.extract_lane(offset, 1), Y);
    store<f32>(at, f32x4.extract_lane(offset, 2), Z);
    store<i32>(at, edge, EDGES);
    store<i32>(at, end, ENDS);
    at += 4;
    edge = around(edge);
  } while (edge !== first);
  // The first neighbour again closes the ring, and leaves the spare lanes with triangles of no area.
  v128.store(at, v128.load32_splat(start, X), X);
  v128.store(at, v128.load32_splat(start, Y), Y);
  v128.store(at, v128.load32_splat(start, Z), Z);
  v128.store(at, v128.load32_splat(start, ENDS), ENDS);
  degree = <i32>(at - start) >> 2;
  ringLow = low;
  ringHigh = high;
  return true;
}

/** Estimates each spoke's error: the mean square distance of the neighbour from the planes around the vertex, by area. */
export function estimateCosts(): void {
  let squares = splat(0);
  let products = splat(0);
  let total = splat(0);
  for (let first = 0; first < degree; first += 4) {
    const at = ring + (first << 2);
    const ex = v128.load(at, X),
      ey = v128.load(at, Y),
      ez = v128.load(at, Z);
    const fx = v128.load(at + 4, X),
      fy = v128.load(at + 4, Y),
      fz = v128.load(at + 4, Z);
    const x = minor(ey, fz, ez, fy),
      y = minor(ez, fx, ex, fz),
      z = minor(ex, fy, ey, fx);
    const length = f32x4.sqrt(add(dot(x, y, z, x, y, z), splat(1e-30)));
    const scale = f32x4.div(splat(1), length);
    storeVectors(groupAt(first) + OLD_NORMAL, x, y, z, scale);
    v128.store(groupAt(first), f32x4.div(length, longestSquared(ex, ey, ez, fx, fy, fz)), OLD_SHAPE);
    const unitX = mul(x, scale),
      unitY = mul(y, scale),
      unitZ = mul(z, scale);
    squares = add(squares, sums(mul(x, unitX), mul(y, unitY), mul(z, unitZ), length));
    products = add(products, sums(mul(x, unitY), mul(y, unitZ), mul(z, unitX), splat(0)));
    total = add(total, sums(x, y, z, splat(0)));
  }
  facing = scaled(total, 1 / sqrt<f32>(inner(total, total) + 1e-30));
  const perArea: f32 = 1 / f32x4.extract_lane(squares, 3);
  squares = add(scaled(squares, perArea), splat(LENGTH_WEIGHT));
  products = scaled(products, 2 * perArea);
  for (let first = 0; first < degree; first += 4) {
    const at = ring + (first << 2);
    const x = v128.load(at, X),
      y = v128.load(at, Y),
      z = v128.load(at, Z);
    const rowX = add(mul(allX(squares), x), mul(allX(products), y));
    const rowY = add(mul(allY(squares), y), mul(allY(products), z));
    const rowZ = add(mul(allZ(squares), z), mul(allZ(products), x));
    // Costs order as integers, and carry their spoke in their last six bits.
    const cost = i32x4.max_s(dot(rowX, rowY, rowZ, x, y, z), i32x4.splat(0));
    const key = v128.or(v128.and(cost, i32x4.splat(-LARGEST_PATCH)), indicesFrom(first));
    v128.store(at, v128.bitselect(key, i32x4.splat(TAKEN), i32x4.lt_s(indicesFrom(first), i32x4.splat(degree))), COSTS);
  }
}

/** That of the spoke that `takeCheapest` gave. */
export let cost: f32 = 0;

/** The cheapest spoke that it has not given yet, or `NONE`. */
// @inline
export function takeCheapest(): i32 {
  let keys = v128.load(ring, COSTS);
  for (let first = 4; first < degree; first += 4) keys = i32x4.min_s(keys, v128.load(ring + (first << 2), COSTS));
  keys = i32x4.min_s(keys, v128.shuffle<i32>(keys, keys, 2, 3, 0, 1));
  const key = i32x4.extract_lane(i32x4.min_s(keys, v128.shuffle<i32>(keys, keys, 1, 0, 3, 2)), 0);
  if (key === TAKEN) return NONE;
  const spoke = key & (LARGEST_PATCH - 1);
  store<i32>(ring + (spoke << 2), TAKEN, COSTS);
  cost = reinterpret<f32>(key - spoke);
  return spoke;
}

// @inline
function longestSquared(ex: v128, ey: v128, ez: v128, fx: v128, fy: v128, fz: v128): v128 {
  const gx = sub(fx, ex),
    gy = sub(fy, ey),
    gz = sub(fz, ez);
  const spokes = most(dot(ex, ey, ez, ex, ey, ez), dot(fx, fy, fz, fx, fy, fz));
  return most(spokes, most(dot(gx, gy, gz, gx, gy, gz), splat(1e-12)));
}

/** Makes the fan that moving onto this neighbour gives. False if a triangle of it is turned over or too thin. */
export function makeFan(spoke: i32): bool {
  const apex = ring + (spoke << 2);
  for (let first = 0; first < degree; first += 4) {
    const at = ring + (first << 2);
    const group = groupAt(first);
    const ex = sub(v128.load(at, X), v128.load32_splat(apex, X));
    const ey = sub(v128.load(at, Y), v128.load32_splat(apex, Y));
    const ez = sub(v128.load(at, Z), v128.load32_splat(apex, Z));
    const fx = sub(v128.load(at + 4, X), v128.load32_splat(apex, X));
    const fy = sub(v128.load(at + 4, Y), v128.load32_splat(apex, Y));
    const fz = sub(v128.load(at + 4, Z), v128.load32_splat(apex, Z));
    let x = minor(ey, fz, ez, fy);
    let y = minor(ez, fx, ex, fz);
    let z = minor(ex, fy, ey, fx);
    const length = f32x4.sqrt(add(dot(x, y, z, x, y, z), splat(1e-30)));
    const scale = f32x4.div(splat(1), length);
    storeVectors(group + NORMAL, x, y, z, scale);
    x = mul(x, scale);
    y = mul(y, scale);
    z = mul(z, scale);

    const indices = indicesFrom(first);
    const atSpoke = v128.or(i32x4.eq(indices, i32x4.splat(spoke)), i32x4.eq(indices, i32x4.splat(before(spoke))));
    const inFan = v128.andnot(i32x4.lt_s(indices, i32x4.splat(degree)), atSpoke);
    const shape = v128.load(group, OLD_SHAPE);
    const thinnest = least(splat(THINNEST), most(shape, splat(THINNEST / 8)));
    const thin = f32x4.lt(length, mul(thinnest, longestSquared(ex, ey, ez, fx, fy, fz)));
    const cosine = v128.bitselect(
      dot(x, y, z, allX(facing), allY(facing), allZ(facing)),
      along(group + OLD_NORMAL, x, y, z),
      f32x4.lt(shape, splat(SLIVER)),
    );
    if (v128.any_true(v128.and(inFan, v128.or(thin, f32x4.lt(cosine, splat(LEAST_COSINE)))))) return false;
    v128.store(group, inFan, IN_FAN);
    storeVectors(group + SECOND, minor(fy, z, fz, y), minor(fz, x, fx, z), minor(fx, y, fy, x), scale);
    storeVectors(group + THIRD, minor(y, ez, z, ey), minor(z, ex, x, ez), minor(x, ey, y, ex), scale);
  }
  return true;
}

/** Whether each triangle of the fan has a normal with more than `cosine` along the view. */
export function fanFaces(view: v128, cosine: f32): bool {
  let averted = i32x4.splat(0);
  for (let first = 0; first < degree; first += 4) {
    const below = f32x4.le(along(groupAt(first) + NORMAL, allX(view), allY(view), allZ(view)), splat(cosine));
    averted = v128.or(averted, v128.and(below, v128.load(groupAt(first), IN_FAN)));
  }
  return !v128.any_true(averted);
}

/** Whether the neighbour lies within `limit` of every plane of the ring. */
// @inline
export function keepsToPlanes(spoke: i32, limit: f32): bool {
  const at = ring + (spoke << 2);
  let lift = splat(0);
  for (let first = 0; first < degree; first += 4) {
    const x = v128.load32_splat(at, X);
    lift = most(
      lift,
      f32x4.abs(along(groupAt(first) + OLD_NORMAL, x, v128.load32_splat(at, Y), v128.load32_splat(at, Z))),
    );
  }
  return !v128.any_true(f32x4.gt(lift, splat(limit)));
}

// @inline
export function isNeighbour(vertex: i32): bool {
  let found = i32x4.splat(0);
  for (let first = 0; first < degree; first += 4)
    found = v128.or(found, i32x4.eq(v128.load(ring + (first << 2), ENDS), i32x4.splat(vertex)));
  return v128.any_true(found);
}

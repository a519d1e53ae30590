// Moves vertices onto the faces of the volume's source. `hits` are those of cast-edges.ts. A list is a word with its
// length, and then vertices.
import {
  approach,
  axisOf,
  coordinateOf,
  endDistance,
  face,
  isOnSource,
  leavesGrid,
  lowerOf,
  move,
  normalAlong,
  putOnSource,
  rises,
  squared,
} from './crossings';
import { chunkEnd, chunkStart, onAxis, useLattice } from './lattice';
import { itemAt, setItem } from './work';

/** An outer end whose distance is this near to that of the face's plane is known to have it from there. */
const SAME_DISTANCE = 0.02;

/** The unit normal of the face that `depthOf` was last asked about. */
let normalX: f32 = 0;
let normalY: f32 = 0;
let normalZ: f32 = 0;

/** How far from its inner end the edge passes through the face that it hits, or NaN. */
function depthOf(vertex: i32, hits: usize, positions: usize, triangles: usize): f64 {
  const hit = itemAt(hits, 2 * vertex) - 1;
  if (hit < 0) return NaN;
  const a = positions + 24 * itemAt(triangles, 3 * hit);
  const b = positions + 24 * itemAt(triangles, 3 * hit + 1);
  const c = positions + 24 * itemAt(triangles, 3 * hit + 2);
  const ex = load<f64>(b) - load<f64>(a);
  const ey = load<f64>(b, 8) - load<f64>(a, 8);
  const ez = load<f64>(b, 16) - load<f64>(a, 16);
  const fx = load<f64>(c) - load<f64>(a);
  const fy = load<f64>(c, 8) - load<f64>(a, 8);
  const fz = load<f64>(c, 16) - load<f64>(a, 16);
  const x = ey * fz - ez * fy;
  const y = ez * fx - ex * fz;
  const z = ex * fy - ey * fx;
  const height =
    x * (load<f64>(a) - lowerOf(vertex, 0)) +
    y * (load<f64>(a, 8) - lowerOf(vertex, 1)) +
    z * (load<f64>(a, 16) - lowerOf(vertex, 2));
  const share = height / onAxis(axisOf(vertex), x, y, z);
  const scale = 1 / sqrt(squared(x, y, z));
  normalX = <f32>(x * scale);
  normalY = <f32>(y * scale);
  normalZ = <f32>(z * scale);
  return select<f64>(share, 1 - share, rises(vertex));
}

// @inline
function accept(vertex: i32, depth: f64): void {
  move(vertex, select<f64>(depth, 1 - depth, rises(vertex)));
  face(vertex, normalX, normalY, normalZ);
  putOnSource(vertex);
}

// @inline
function outerOf(vertex: i32): f64 {
  return max(endDistance(vertex, 0), endDistance(vertex, 1));
}

// @inline
function append(list: usize, vertex: i32): void {
  setItem(list, 1 + atomic.add<i32>(list, 1), vertex);
}

/** Of both hits on each edge, keeps the outer in `hits` if `sign` is 1, and the inner if it is −1. */
export function mergeHits(
  chunk: i32,
  _thread: i32,
  lattice: usize,
  count: i32,
  positions: usize,
  triangles: usize,
  hits: usize,
  others: usize,
  sign: f64,
): void {
  useLattice(lattice);
  for (let vertex = chunkStart(chunk); vertex < chunkEnd(chunk, count); vertex++) {
    const other = depthOf(vertex, others, positions, triangles);
    if (isNaN(other) || sign * (depthOf(vertex, hits, positions, triangles) - other) >= 0) continue;
    setItem(hits, 2 * vertex, itemAt(others, 2 * vertex));
  }
}

/** Moves each vertex onto its hit, or lists it as `doubted` if something is nearer to its edge's outer end. */
export function acceptHits(
  chunk: i32,
  _thread: i32,
  lattice: usize,
  count: i32,
  positions: usize,
  triangles: usize,
  hits: usize,
  doubted: usize,
): void {
  useLattice(lattice);
  for (let vertex = chunkStart(chunk); vertex < chunkEnd(chunk, count); vertex++) {
    const depth = depthOf(vertex, hits, positions, triangles);
    if (isNaN(depth)) continue;
    const toPlane = (1 - depth) * abs(onAxis(axisOf(vertex), normalX, normalY, normalZ));
    if (toPlane < outerOf(vertex) + SAME_DISTANCE || leavesGrid(vertex)) accept(vertex, depth);
    else append(doubted, vertex);
  }
}

/** Accepts the hits of those whose outer end has its distance from some face. `distances` are to the nearest. */
export function acceptDoubted(
  chunk: i32,
  _thread: i32,
  lattice: usize,
  count: i32,
  positions: usize,
  triangles: usize,
  hits: usize,
  doubted: usize,
  distances: usize,
  slack: f64,
): void {
  useLattice(lattice);
  for (let n = chunkStart(chunk); n < chunkEnd(chunk, count); n++) {
    const vertex = itemAt(doubted, 1 + n);
    if (load<f32>(distances + 4 * n) < outerOf(vertex) + slack)
      accept(vertex, depthOf(vertex, hits, positions, triangles));
  }
}

export function listStrays(chunk: i32, _thread: i32, lattice: usize, count: i32, strays: usize): void {
  useLattice(lattice);
  for (let vertex = chunkStart(chunk); vertex < chunkEnd(chunk, count); vertex++)
    if (!isOnSource(vertex) && !leavesGrid(vertex)) append(strays, vertex);
}

/** For each vertex of a list, its edge's axis in a byte, and its place, or with `outerEnds` that of its edge's outer end. */
export function locateListed(
  chunk: i32,
  _thread: i32,
  lattice: usize,
  count: i32,
  list: usize,
  outerEnds: bool,
  points: usize,
  axes: usize,
): void {
  useLattice(lattice);
  for (let n = chunkStart(chunk); n < chunkEnd(chunk, count); n++) {
    const vertex = itemAt(list, 1 + n);
    store<u8>(axes + n, axisOf(vertex));
    for (let axis = 0; axis < 3; axis++) {
      const outer = lowerOf(vertex, axis) + <i32>(axis === axisOf(vertex) && rises(vertex));
      store<f64>(points + 24 * n + 8 * axis, outerEnds ? <f64>outer : coordinateOf(vertex, axis));
    }
  }
}

/** `planes` are those of `KnownFaces.nearestPlanes`. */
export function adoptStrays(chunk: i32, _thread: i32, lattice: usize, count: i32, strays: usize, planes: usize): void {
  useLattice(lattice);
  for (let n = chunkStart(chunk); n < chunkEnd(chunk, count); n++) {
    const vertex = itemAt(strays, 1 + n);
    const plane = planes + 48 * n;
    if (isNaN(load<f64>(plane))) continue;
    face(vertex, load<f64>(plane), load<f64>(plane, 8), load<f64>(plane, 16));
    let height: f64 = 0;
    for (let axis = 0; axis < 3; axis++) height += normalAlong(vertex, axis) * load<f64>(plane + 8 * axis, 24);
    approach(vertex, <f32>height);
    putOnSource(vertex);
  }
}

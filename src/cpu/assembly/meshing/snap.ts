// Between the lattice and the half-edge mesh, whose points are rounded so that float32 holds them exactly.
// See cpu/meshing/snapping.ts, which also has the layout of `snapping`.
import { ON_FACES } from './bevels';
import { coordinateOf, shortfallOf } from './crossings';
import { beginVertex, positionOf, useMesh } from './half-edges';
import { chunkEnd, chunkStart, useLattice } from './lattice';

// @inline
function snapped(snapping: usize, axis: i32, coordinate: f64): f32 {
  const steps = floor(load<f64>(snapping + 8 * axis) + coordinate * load<f64>(snapping, 24) + 0.5);
  return <f32>(steps * load<f64>(snapping, 32));
}

/**
 * Gives the mesh its `count` vertices: the crossings, and from `firstPoint` on the bevels' `points`. Each gets a byte of
 * `strays`, set if it is known to lie beside the true surface.
 */
export function snapVertices(
  chunk: i32,
  _thread: i32,
  lattice: usize,
  count: i32,
  mesh: usize,
  snapping: usize,
  firstPoint: i32,
  points: usize,
  strays: usize,
): void {
  useLattice(lattice);
  useMesh(mesh);
  for (let vertex = chunkStart(chunk); vertex < chunkEnd(chunk, count); vertex++) {
    const isCrossing = vertex < firstPoint;
    const point = points + 24 * (vertex - firstPoint);
    const x = snapped(snapping, 0, isCrossing ? coordinateOf(vertex, 0) : load<f64>(point));
    const y = snapped(snapping, 1, isCrossing ? coordinateOf(vertex, 1) : load<f64>(point, 8));
    const z = snapped(snapping, 2, isCrossing ? coordinateOf(vertex, 2) : load<f64>(point, 16));
    beginVertex(vertex, f32x4(x, y, z, 0));
    store<bool>(strays + vertex, isCrossing && abs(shortfallOf(vertex)) > ON_FACES / 4);
  }
}

/** Writes the places in the volume's space of `count` vertices: those `listed`, or else the first. */
export function worldPositions(
  chunk: i32,
  _thread: i32,
  count: i32,
  mesh: usize,
  snapping: usize,
  listed: usize,
  positions: usize,
): void {
  useMesh(mesh);
  const unit = load<f64>(snapping, 40);
  for (let n = chunkStart(chunk); n < chunkEnd(chunk, count); n++) {
    const local = positionOf(listed ? load<i32>(listed + 4 * n) : n);
    store<f64>(positions + 24 * n, load<f64>(snapping, 48) + f32x4.extract_lane(local, 0) * unit);
    store<f64>(positions + 24 * n, load<f64>(snapping, 56) + f32x4.extract_lane(local, 1) * unit, 8);
    store<f64>(positions + 24 * n, load<f64>(snapping, 64) + f32x4.extract_lane(local, 2) * unit, 16);
  }
}

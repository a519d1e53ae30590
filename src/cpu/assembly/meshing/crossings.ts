// Hermite data: for each vertex of marching cubes, where the surface crosses its edge and which way it faces there.
// Lengths are in voxels. Only this file knows the layout.
//
// A crossing has 32 bytes: its edge's lower end and axis, whether it lies on a face of the source, its coordinate along
// that axis, the signed distances at both ends, and its shortfall. Its 12 bytes of `normals` are zero where the surface
// is not known to be flat.
import { crossings, distanceAt, inVoxels, isInGrid, normals, onAxis, sizeX, sizeY, sizeZ } from './lattice';

/** As `CLEARANCE` of compute/meshing-kernels.ts. */
const CLEARANCE = 0.005;

// @inline
export function clearOfEnds(share: f64): f64 {
  return min(max(share, CLEARANCE), 1 - CLEARANCE);
}

// @inline
function crossingAt(vertex: i32): usize {
  return crossings + ((<usize>vertex) << 5);
}

/** `start` and `end` are the heights at the ends, in the volume's units. */
// @inline
export function beginCrossing(vertex: i32, x: i32, y: i32, z: i32, axis: i32, share: f64, start: f64, end: f64): void {
  const at = crossingAt(vertex);
  store<i16>(at, x);
  store<i16>(at, y, 2);
  store<i16>(at, z, 4);
  store<u16>(at, axis, 6);
  store<f64>(at, <f64>onAxis(axis, x, y, z) + share, 8);
  v128.store(at, f32x4(<f32>inVoxels(start), <f32>inVoxels(end), 0, 0), 16);
  if (normals) setNormal(vertex, 0, 0, 0);
}

/** A coordinate of the edge's lower end. */
// @inline
export function lowerOf(vertex: i32, axis: i32): i32 {
  return load<i16>(crossingAt(vertex) + 2 * axis);
}
// @inline
export function axisOf(vertex: i32): i32 {
  return load<u8>(crossingAt(vertex), 6);
}
// @inline
export function isOnSource(vertex: i32): bool {
  return load<bool>(crossingAt(vertex), 7);
}
// @inline
export function putOnSource(vertex: i32): void {
  store<bool>(crossingAt(vertex), true, 7);
}
// @inline
export function coordinateOf(vertex: i32, axis: i32): f64 {
  return select<f64>(load<f64>(crossingAt(vertex), 8), <f64>lowerOf(vertex, axis), axis === axisOf(vertex));
}
/** The signed distance at the lower end, 0, or the upper, 1. */
// @inline
export function endDistance(vertex: i32, end: i32): f64 {
  return load<f32>(crossingAt(vertex) + 4 * end, 16);
}
/** How far the vertex's face lies in front of it. That is 0 unless the face misses the edge, as after resampling. */
// @inline
export function shortfallOf(vertex: i32): f64 {
  return load<f32>(crossingAt(vertex), 24);
}
// @inline
export function normalAlong(vertex: i32, axis: i32): f64 {
  return load<f32>(normals + 12 * vertex + 4 * axis);
}
// @inline
function setNormal(vertex: i32, x: f64, y: f64, z: f64): void {
  store<f32>(normals + 12 * vertex, <f32>x);
  store<f32>(normals + 12 * vertex, <f32>y, 4);
  store<f32>(normals + 12 * vertex, <f32>z, 8);
}

/** Whether the edge ends beyond the grid, so that its vertex closes the solid where the grid cuts it. */
// @inline
export function leavesGrid(vertex: i32): bool {
  const axis = axisOf(vertex);
  const lower = lowerOf(vertex, axis);
  return lower < 0 || lower === onAxis(axis, sizeX, sizeY, sizeZ) - 1;
}

/** Whether the edge runs out of the solid as its coordinate rises. */
// @inline
export function rises(vertex: i32): bool {
  return <bool>(<i32>(lowerOf(vertex, axisOf(vertex)) >= 0) & <i32>(endDistance(vertex, 0) < 0));
}

/** Moves the vertex to this share of its edge, from the lower end. */
// @inline
export function move(vertex: i32, share: f64): void {
  store<f64>(crossingAt(vertex), <f64>lowerOf(vertex, axisOf(vertex)) + clearOfEnds(share), 8);
}

/** Sets the normal from a vector of any length, which may point either way. */
export function face(vertex: i32, x: f64, y: f64, z: f64): void {
  const outward = onAxis(axisOf(vertex), x, y, z) > 0 === rises(vertex);
  const scale = select<f64>(1, -1, outward) / sqrt(x * x + y * y + z * z);
  setNormal(vertex, x * scale, y * scale, z * scale);
}

/** Moves the vertex along its edge towards the plane of its normal that lies `height` in front of it. */
export function approach(vertex: i32, height: f64): void {
  const axis = axisOf(vertex);
  const before = coordinateOf(vertex, axis);
  const slope = normalAlong(vertex, axis);
  move(vertex, before - <f64>lowerOf(vertex, axis) + height / slope);
  store<f32>(crossingAt(vertex), <f32>(height - (coordinateOf(vertex, axis) - before) * slope), 24);
}

// @inline
export function squared(x: f64, y: f64, z: f64): f64 {
  return x * x + y * y + z * z;
}

/**
 * No surface is nearer to a voxel than its distance. This is by how much a point breaks that rule among the voxels
 * around it, or 0. Distances inside count `innerSlack` less, since those beside buried faces are traced and not measured.
 */
export function intrusion(x: f64, y: f64, z: f64, innerSlack: f64): f64 {
  let worst: f64 = 0;
  for (let corner = 0; corner < 8; corner++) {
    const u = <i32>floor(x) + (corner >> 2);
    const v = <i32>floor(y) + ((corner >> 1) & 1);
    const w = <i32>floor(z) + (corner & 1);
    if (!isInGrid(u, v, w)) continue;
    const distance = distanceAt(u, v, w);
    const clear = distance < 0 ? -distance - innerSlack : distance;
    worst = max(worst, clear - sqrt(squared(x - u, y - v, z - w)));
  }
  return worst;
}

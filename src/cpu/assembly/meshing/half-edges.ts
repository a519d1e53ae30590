// A closed, manifold mesh that is edited in place. Only this file knows its layout.
//
// A vertex has 32 bytes: its position, one half-edge that leaves it, the box that it lies in, and the error at which
// removing it is worth a try. A removed vertex stays as a point of the original surface, in a list of the triangle that
// stands for it.
//
// A triangle has 32 bytes: three vertices, its leaf in a thread's tree, the three opposite half-edges, and its first
// point. Half-edge 8t + k leaves corner k of triangle t.

export const NONE = -1;

let vertices: usize = 0;
let triangles: usize = 0;
/** Spare ones included. */
export let vertexCount = 0;
export let triangleCount = 0;

export function describeMesh(mesh: usize, vertexRecords: usize, points: i32, triangleRecords: usize, faces: i32): void {
  store<usize>(mesh, vertexRecords);
  store<usize>(mesh, triangleRecords, 4);
  store<i32>(mesh, points, 8);
  store<i32>(mesh, faces, 12);
}

export function useMesh(mesh: usize): void {
  vertices = load<usize>(mesh);
  triangles = load<usize>(mesh, 4);
  vertexCount = load<i32>(mesh, 8);
  triangleCount = load<i32>(mesh, 12);
}

// @inline
function vertexAt(vertex: i32): usize {
  return vertices + ((<usize>vertex) << 5);
}
// @inline
export function positionOf(vertex: i32): v128 {
  return v128.load(vertexAt(vertex));
}
/** `NONE` for a vertex that is not in the mesh. */
// @inline
export function edgeOf(vertex: i32): i32 {
  return load<i32>(vertexAt(vertex), 16);
}
// @inline
export function setEdge(vertex: i32, edge: i32): void {
  store<i32>(vertexAt(vertex), edge, 16);
}
// @inline
export function homeOf(vertex: i32): i32 {
  return load<i32>(vertexAt(vertex), 20);
}
// @inline
export function setHome(vertex: i32, box: i32): void {
  store<i32>(vertexAt(vertex), box, 20);
}
// @inline
export function priceOf(vertex: i32): f32 {
  return load<f32>(vertexAt(vertex), 24);
}
// @inline
export function setPrice(vertex: i32, price: f32): void {
  store<f32>(vertexAt(vertex), price, 24);
}
// @inline
export function nextPoint(point: i32): i32 {
  return load<i32>(vertexAt(point), 28);
}

// @inline
function edgeAt(edge: i32): usize {
  return triangles + ((<usize>edge) << 2);
}
// @inline
export function triangleOf(edge: i32): i32 {
  return edge >> 3;
}
// @inline
export function edgeIn(triangle: i32, corner: i32): i32 {
  return (triangle << 3) + corner;
}
// @inline
export function next(edge: i32): i32 {
  return select<i32>(edge - 2, edge + 1, edge & 2);
}
// @inline
export function previous(edge: i32): i32 {
  return select<i32>(edge - 1, edge + 2, edge & 3);
}
// @inline
export function startOf(edge: i32): i32 {
  return load<i32>(edgeAt(edge));
}
// @inline
export function endOf(edge: i32): i32 {
  return startOf(next(edge));
}
// @inline
export function setStart(edge: i32, vertex: i32): void {
  store<i32>(edgeAt(edge), vertex);
}
// @inline
export function opposite(edge: i32): i32 {
  return load<i32>(edgeAt(edge), 16);
}
// @inline
export function pair(a: i32, b: i32): void {
  store<i32>(edgeAt(a), b, 16);
  store<i32>(edgeAt(b), a, 16);
}
/** The next half-edge that leaves the same vertex, counter-clockwise. */
// @inline
export function around(edge: i32): i32 {
  return opposite(previous(edge));
}
// @inline
export function cornerOf(triangle: i32, corner: i32): i32 {
  return startOf(edgeIn(triangle, corner));
}
// @inline
export function isLive(triangle: i32): bool {
  return cornerOf(triangle, 0) !== NONE;
}
// @inline
export function leafOf(triangle: i32): i32 {
  return load<i32>(edgeAt(triangle << 3), 12);
}
// @inline
export function setLeaf(triangle: i32, leaf: i32): void {
  store<i32>(edgeAt(triangle << 3), leaf, 12);
}
// @inline
export function firstPoint(triangle: i32): i32 {
  return load<i32>(edgeAt(triangle << 3), 28);
}
// @inline
export function setFirstPoint(triangle: i32, point: i32): void {
  store<i32>(edgeAt(triangle << 3), point, 28);
}
// @inline
export function addPoint(triangle: i32, point: i32): void {
  store<i32>(vertexAt(point), firstPoint(triangle), 28);
  setFirstPoint(triangle, point);
}

/** The half-edge from a to b, or `NONE`. */
export function edgeBetween(a: i32, b: i32): i32 {
  const first = edgeOf(a);
  let edge = first;
  do {
    if (endOf(edge) === b) return edge;
    edge = around(edge);
  } while (edge !== first);
  return NONE;
}

// @inline
export function beginVertex(vertex: i32, position: v128): void {
  v128.store(vertexAt(vertex), position);
  v128.store(vertexAt(vertex), i32x4(NONE, NONE, 0, NONE), 16);
}

/** From the first three lanes of each. It has no points yet. */
// @inline
export function setTriangle(triangle: i32, corners: v128, opposites: v128): void {
  v128.store(edgeAt(triangle << 3), corners);
  v128.store(edgeAt(triangle << 3), i32x4.replace_lane(opposites, 3, NONE), 16);
}

/** Makes the triangles from `first` on spare. */
export function clearSpares(mesh: usize, first: i32): void {
  useMesh(mesh);
  memory.fill(edgeAt(first << 3), 255, (<usize>(triangleCount - first)) << 5);
}

export function liveTriangles(mesh: usize): i32 {
  useMesh(mesh);
  let count = 0;
  for (let triangle = 0; triangle < triangleCount; triangle++) count += <i32>isLive(triangle);
  return count;
}

/** Writes the vertices that are left and the triangles over those, and returns how many vertices. No edit can follow. */
export function readMesh(mesh: usize, kept: usize, corners: usize): i32 {
  useMesh(mesh);
  let count = 0;
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    if (edgeOf(vertex) === NONE) continue;
    store<i32>(kept + 4 * count, vertex);
    setHome(vertex, count++);
  }
  for (let triangle = 0, at = corners; triangle < triangleCount; triangle++) {
    if (!isLive(triangle)) continue;
    for (let corner = 0; corner < 3; corner++, at += 4) store<i32>(at, homeOf(cornerOf(triangle, corner)));
  }
  return count;
}

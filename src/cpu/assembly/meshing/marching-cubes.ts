// The vertices and triangles of the cubes that cubes.ts has listed. Each kernel goes through `count` cubes.
import { beginCrossing, clearOfEnds } from './crossings';
import { ABSENT, caseOf, cubeAt, cubeCoordinate, cubeNumbered, firstTriangleOf, ownVertex, vertexOn } from './cubes';
import { edgeIn, setEdge, setTriangle, useMesh } from './half-edges';
import { chunkEnd, chunkStart, heightAt, onAxis, sizeX, sizeY, sizeZ, useLattice } from './lattice';

/** Writes `positions` in the grid's own space; or, without them, begins the crossings. */
export function placeVertices(
  chunk: i32,
  _thread: i32,
  lattice: usize,
  count: i32,
  positions: usize,
  originX: f64,
  originY: f64,
  originZ: f64,
  voxelSize: f64,
): void {
  useLattice(lattice);
  for (let index = chunkStart(chunk); index < chunkEnd(chunk, count); index++) {
    const cube = cubeNumbered(index);
    if (!load<u8>(caseOf(cube), 1)) continue;
    const endX = cubeCoordinate(cube, 0) + 1;
    const endY = cubeCoordinate(cube, 1) + 1;
    const endZ = cubeCoordinate(cube, 2) + 1;
    const end = heightAt(endX, endY, endZ);
    for (let axis = 0; axis < 3; axis++) {
      const vertex = ownVertex(cube, axis);
      if (vertex < 0) continue;
      const x = endX - <i32>(axis === 0);
      const y = endY - <i32>(axis === 1);
      const z = endZ - <i32>(axis === 2);
      const start = heightAt(x, y, z);
      const lower = onAxis(axis, x, y, z);
      const leavesGrid = lower < 0 || lower === onAxis(axis, sizeX, sizeY, sizeZ) - 1;
      const ratio = start / (start - end);
      const share = leavesGrid ? 0.5 : clearOfEnds(isNaN(ratio) ? 0 : ratio);
      if (!positions) {
        beginCrossing(vertex, x, y, z, axis, share, start, end);
        continue;
      }
      const at = positions + 24 * vertex;
      store<f64>(at, originX + (<f64>x + (axis === 0 ? share : 0)) * voxelSize);
      store<f64>(at, originY + (<f64>y + (axis === 1 ? share : 0)) * voxelSize, 8);
      store<f64>(at, originZ + (<f64>z + (axis === 2 ? share : 0)) * voxelSize, 16);
    }
  }
}

/** Writes the vertex on each of the cube's crossed edges into the 12 words of `found`. */
function findVertices(cube: usize, found: usize): void {
  const x = cubeCoordinate(cube, 0);
  const y = cubeCoordinate(cube, 1);
  const z = cubeCoordinate(cube, 2);
  for (let edges = <i32>load<u16>(caseOf(cube), 20); edges; edges &= edges - 1) {
    const edge = ctz(edges);
    const axis = edge >> 2;
    const high = (edge >> 1) & 1;
    const low = edge & 1;
    store<i32>(
      found + 4 * edge,
      vertexOn(x + onAxis(axis, 0, high, high), y + onAxis(axis, high, 0, low), z + onAxis(axis, low, low, 0), axis),
    );
  }
}

// @inline
function cornerIn(table: usize, corner: i32, found: usize): i32 {
  return load<i32>(found + 4 * <i32>load<u8>(table + corner, 32));
}

/** Writes three vertices for each triangle. Each thread has 256 bytes of `scratch`. */
export function joinVertices(
  chunk: i32,
  thread: i32,
  lattice: usize,
  count: i32,
  corners: usize,
  scratch: usize,
): void {
  useLattice(lattice);
  const found = scratch + (thread << 8);
  for (let index = chunkStart(chunk); index < chunkEnd(chunk, count); index++) {
    const cube = cubeNumbered(index);
    const table = caseOf(cube);
    findVertices(cube, found);
    const first = corners + 12 * firstTriangleOf(cube);
    for (let corner = 0, end = 3 * <i32>load<u8>(table); corner < end; corner++)
      store<i32>(first + 4 * corner, cornerIn(table, corner, found));
  }
}

// @inline
function oppositeOf(cube: usize, corner: i32): i32 {
  const code = <i32>load<u8>(caseOf(cube) + corner, 64);
  if (code < 128) return edgeIn(firstTriangleOf(cube), code);
  const axis = (code >> 5) & 3;
  const step = ((code >> 3) & 2) - 1;
  const other = cubeAt(
    cubeCoordinate(cube, 0) + onAxis(axis, step, 0, 0),
    cubeCoordinate(cube, 1) + onAxis(axis, 0, step, 0),
    cubeCoordinate(cube, 2) + onAxis(axis, 0, 0, step),
  );
  return edgeIn(firstTriangleOf(other), load<u8>(caseOf(other) + (code & 15), 8));
}

/** As `joinVertices`, into a half-edge mesh that has its vertices. */
export function linkCubes(chunk: i32, thread: i32, lattice: usize, count: i32, mesh: usize, scratch: usize): void {
  useLattice(lattice);
  useMesh(mesh);
  const found = scratch + (thread << 8);
  for (let index = chunkStart(chunk); index < chunkEnd(chunk, count); index++) {
    const cube = cubeNumbered(index);
    const table = caseOf(cube);
    const first = firstTriangleOf(cube);
    findVertices(cube, found);
    for (let n = 0; n < <i32>load<u8>(table); n++) {
      setTriangle(
        first + n,
        i32x4(cornerIn(table, 3 * n, found), cornerIn(table, 3 * n + 1, found), cornerIn(table, 3 * n + 2, found), 0),
        i32x4(oppositeOf(cube, 3 * n), oppositeOf(cube, 3 * n + 1), oppositeOf(cube, 3 * n + 2), 0),
      );
    }
    // Of the four cubes around a vertex, the last gives it its half-edge.
    for (let axis = 0; axis < 3; axis++) {
      const last = <i32>load<u8>(table + axis, 5);
      if (last !== ABSENT) setEdge(load<i32>(found + 16 * axis), edgeIn(first, last));
    }
  }
}

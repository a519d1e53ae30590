// Marks the edges of a grid that cross a face. An edge belongs to the voxel at its low end.
//
// Corners are three f64 in voxels, moved by a little that no model shares, so that no face passes through a voxel's
// centre and the three axes agree on its side. Two faces get opposite areas for the edge between them, so none leaks.
import { claimRecord, setBit, Store, storeAt } from './cells';

/** Flags of a face, as in src/compute/solid-kernels.ts. */
export const OPEN = 4;
export const TWO_SIDED = 8;
export const SHEET = 16;
export const BLADE = 32;
export const ROOM = 64;
const LID = 128;

/** The byte of an edge between nodes: these two, OPEN and TWO_SIDED, and in its high half the winding number's step, from −8 to 7. */
export const FACES_UP = 1;
export const FACES_DOWN = 2;
/** The half of that byte that tells of faces. A lid adds to the step alone. */
export const FACE_BITS = 15;

/** In a cell's record: for each axis a mask of edges that cross a face that looks up the axis, then three for down. */
export const DOWNWARD = 192;

/** From an edge's byte to another, which takes what its step carries past a half byte; and whether any has. */
let toCarries: usize = 0;
let carried = false;

/** The part of a row that one side of the triangle bounds. */
let spanLow: f64 = 0;
let spanHigh: f64 = 0;

// @inline
function spanSide(row: f64, au: f64, av: f64, bu: f64, slope: f64): void {
  if (au > row == bu > row) return;
  const v = av + (row - au) * slope;
  spanLow = select<f64>(v, spanLow, v < spanLow);
  spanHigh = select<f64>(v, spanHigh, v > spanHigh);
}

// @inline
function lowest(a: f64, b: f64, c: f64): f64 {
  const first = select<f64>(a, b, a < b);
  return select<f64>(first, c, first < c);
}

// @inline
function highest(a: f64, b: f64, c: f64): f64 {
  const first = select<f64>(a, b, a > b);
  return select<f64>(first, c, first > c);
}

// @inline
function along(axis: i32, x: i32, y: i32, z: i32): i32 {
  return axis == 0 ? x : axis == 1 ? y : z;
}

/** Finds where the rows along `axis` cross a triangle. `target` is a store, or with `dense` that axis's bytes. */
// @inline
function markTriangle(
  a: usize,
  b: usize,
  c: usize,
  flags: i32,
  axis: i32,
  sizeX: i32,
  sizeY: i32,
  sizeZ: i32,
  target: usize,
  dense: bool,
): void {
  let u = axis == 2 ? 0 : axis + 1;
  let v = 3 - axis - u;
  const swapped =
    highest(load<f64>(a + (u << 3)), load<f64>(b + (u << 3)), load<f64>(c + (u << 3))) -
      lowest(load<f64>(a + (u << 3)), load<f64>(b + (u << 3)), load<f64>(c + (u << 3))) >
    highest(load<f64>(a + (v << 3)), load<f64>(b + (v << 3)), load<f64>(c + (v << 3))) -
      lowest(load<f64>(a + (v << 3)), load<f64>(b + (v << 3)), load<f64>(c + (v << 3)));
  // Rows run along the longer side, so that a sliver has few.
  if (swapped) {
    u = v;
    v = 3 - axis - u;
  }
  const au = load<f64>(a + (u << 3)),
    bu = load<f64>(b + (u << 3)),
    cu = load<f64>(c + (u << 3));
  const firstRow = max(<i32>ceil(lowest(au, bu, cu)), 0);
  const lastRow = min(<i32>floor(highest(au, bu, cu)), along(u, sizeX, sizeY, sizeZ) - 1);
  if (firstRow > lastRow) return;
  const av = load<f64>(a + (v << 3)),
    bv = load<f64>(b + (v << 3)),
    cv = load<f64>(c + (v << 3));
  const aw = load<f64>(a + (axis << 3)),
    bw = load<f64>(b + (axis << 3)),
    cw = load<f64>(c + (axis << 3));
  const height = along(axis, sizeX, sizeY, sizeZ);
  if (highest(aw, bw, cw) < 0 || lowest(aw, bw, cw) >= <f64>height) return;
  const slopeAB = (bv - av) / (bu - au),
    slopeBC = (cv - bv) / (cu - bu),
    slopeCA = (av - cv) / (au - cu);
  for (let i = firstRow; i <= lastRow; i++) {
    const row = <f64>i;
    spanLow = 1e9;
    spanHigh = -1e9;
    spanSide(row, au, av, bu, slopeAB);
    spanSide(row, bu, bv, cu, slopeBC);
    spanSide(row, cu, cv, au, slopeCA);
    const last = min(<i32>floor(spanHigh + 1e-4), along(v, sizeX, sizeY, sizeZ) - 1);
    for (let j = max(<i32>ceil(spanLow - 1e-4), 0); j <= last; j++) {
      const column = <f64>j;
      const oppositeC = (au - row) * (bv - column) - (av - column) * (bu - row);
      const oppositeA = (bu - row) * (cv - column) - (bv - column) * (cu - row);
      const oppositeB = (cu - row) * (av - column) - (cv - column) * (au - row);
      if (!(oppositeA * oppositeB > 0 && oppositeA * oppositeC > 0)) continue;
      const k = <i32>floor(aw + (oppositeB * (bw - aw) + oppositeC * (cw - aw)) / (oppositeA + oppositeB + oppositeC));
      if (<u32>k >= <u32>height) continue;
      const x = axis == 0 ? k : u == 0 ? i : j;
      const y = axis == 1 ? k : u == 1 ? i : j;
      const z = axis == 2 ? k : u == 2 ? i : j;
      const up = oppositeA > 0 != swapped;
      if (dense) markEdge(target + (x * sizeY + y) * sizeZ + z, flags, up);
      else markCell(storeAt(target), x, y, z, axis << 6, flags, up);
    }
  }
}

// @inline
function markEdge(edge: usize, flags: i32, up: bool): void {
  const before = <i32>load<u8>(edge);
  if (flags & TWO_SIDED) {
    store<u8>(edge, before | TWO_SIDED);
    return;
  }
  const face = flags & LID ? 0 : (flags & OPEN) | (up ? FACES_UP : FACES_DOWN);
  store<u8>(edge, (before | face) + (up ? -16 : 16));
  if (before >> 4 != 7 + <i32>up) return;
  store<i8>(edge + toCarries, load<i8>(edge + toCarries) + (up ? -16 : 16));
  carried = true;
}

// @inline
function markCell(cells: Store, x: i32, y: i32, z: i32, offset: i32, flags: i32, up: bool): void {
  const record = claimRecord(cells, x >> 3, y >> 3, z >> 3);
  if (!record) return;
  if (up || flags & TWO_SIDED) setBit(record + offset, x, y, z);
  if (!up || flags & TWO_SIDED) setBit(record + offset + DOWNWARD, x, y, z);
}

/** Packed points as corners. See `placeLattice` in src/cpu/mesh/placed.ts. */
export function placeCorners(points: usize, first: i32, count: i32, lattice: usize, corners: usize): void {
  const scale = 1 / load<f64>(lattice, 24);
  for (let point = first; point < count; point++) {
    for (let axis = 0; axis < 3; axis++) {
      const place = (load<f32>(points + point * 12 + (axis << 2)) - load<f64>(lattice + (axis << 3))) * scale;
      store<f64>(corners + point * 24 + (axis << 3), place - load<f64>(lattice + (axis << 3), 32));
    }
  }
}

// @inline
function cornerOf(corners: usize, triangles: usize, face: i32, which: i32): usize {
  return corners + load<usize>(triangles + face * 12 + (which << 2)) * 24;
}

/**
 * Marks the faces from `first` to `count`. A chunk is an axis, which has a byte for each node in `marks` and in `carries`,
 * zero at first. `anyCarries` becomes 1 if those are used, as in a heap of overlapping parts.
 */
export function markNodes(
  chunk: i32,
  _thread: i32,
  corners: usize,
  triangles: usize,
  flags: usize,
  first: i32,
  count: i32,
  sizeX: i32,
  sizeY: i32,
  sizeZ: i32,
  marks: usize,
  carries: usize,
  anyCarries: usize,
): void {
  const bytes = marks + chunk * sizeX * sizeY * sizeZ;
  toCarries = carries - marks;
  carried = false;
  for (let face = first; face < count; face++)
    markTriangle(
      cornerOf(corners, triangles, face, 0),
      cornerOf(corners, triangles, face, 1),
      cornerOf(corners, triangles, face, 2),
      load<u8>(flags + face),
      chunk,
      sizeX,
      sizeY,
      sizeZ,
      bytes,
      true,
    );
  if (carried) store<i32>(anyCarries, 1);
}

/** Adds the marks' steps to their carries, which makes them whole. */
export function addSteps(total: i32, marks: usize, carries: usize): void {
  for (let edge = 0; edge < 3 * total; edge += 16)
    v128.store(carries + edge, i8x16.add(v128.load(carries + edge), i8x16.shr_s(v128.load(marks + edge), 4)));
}

/** Whether three coordinates all lie on one side of a window, as most faces of a large mesh do. */
// @inline
function isBeyond(a: usize, b: usize, c: usize, size: i32): bool {
  return (
    highest(load<f64>(a), load<f64>(b), load<f64>(c)) < -1 ||
    lowest(load<f64>(a), load<f64>(b), load<f64>(c)) > <f64>size
  );
}

export function markCells(
  chunk: i32,
  _thread: i32,
  chunkSize: i32,
  corners: usize,
  triangles: usize,
  flags: usize,
  count: i32,
  marks: usize,
): void {
  const cells = storeAt(marks);
  const sizeX = cells.cellsX << 3,
    sizeY = cells.cellsY << 3,
    sizeZ = cells.cellsZ << 3;
  for (let face = chunk * chunkSize; face < min((chunk + 1) * chunkSize, count); face++) {
    const a = cornerOf(corners, triangles, face, 0),
      b = cornerOf(corners, triangles, face, 1),
      c = cornerOf(corners, triangles, face, 2);
    if (isBeyond(a, b, c, sizeX) || isBeyond(a + 8, b + 8, c + 8, sizeY) || isBeyond(a + 16, b + 16, c + 16, sizeZ))
      continue;
    for (let axis = 0; axis < 3; axis++)
      markTriangle(a, b, c, load<u8>(flags + face), axis, sizeX, sizeY, sizeZ, marks, false);
  }
}

// Finds the cubes that the surface passes through, and numbers their vertices and triangles. A cube is named by its
// lowest corner, and owns the three edges that meet at its highest, so no thread needs to hear from another.
//
// A block is 8³ cubes, and the first begins at −8, for the cubes between the grid and the space before it. `blocks`
// has, for each, 0 or the address of its record: for each of 64 rows along z, a byte with a bit for each cube that is
// crossed, and above it how many are before that row; then the number of its first cube.
//
// A cube has 16 bytes: its three coordinates and its case, then the numbers of its first vertex and first triangle.
// cpu/meshing/case-table.ts has the layout of a case.
import { splat } from '../shared/lanes';
import {
  BELOW,
  BEYOND,
  blocks,
  cases,
  cubes,
  level,
  rowOf,
  side,
  sizeX,
  sizeY,
  sizeZ,
  slotAt,
  tileValue,
  useLattice,
} from './lattice';

export const ABSENT = 255;
const BLOCK_BYTES = 260;

// @inline
function blocksAlong(size: i32): i32 {
  return (size + 15) >> 3;
}

// @inline
export function cubeNumbered(index: i32): usize {
  return cubes + ((<usize>index) << 4);
}
// @inline
export function cubeCoordinate(cube: usize, axis: i32): i32 {
  return load<i16>(cube + 2 * axis);
}
// @inline
export function caseOf(cube: usize): usize {
  return cases + ((<usize>load<u16>(cube, 6)) << 7);
}
// @inline
export function firstTriangleOf(cube: usize): i32 {
  return load<i32>(cube, 12);
}

/** The vertex on the cube's own edge along this axis, or −1. */
// @inline
export function ownVertex(cube: usize, axis: i32): i32 {
  const rank = <i32>load<u8>(caseOf(cube) + axis, 2);
  return select<i32>(-1, load<i32>(cube, 8) + rank, rank === ABSENT);
}

/** 0 unless it is crossed. Each coordinate is from −8 to the grid's last. */
// @inline
export function cubeAt(x: i32, y: i32, z: i32): usize {
  const index = (((x >> 3) + 1) * blocksAlong(sizeY) + (y >> 3) + 1) * blocksAlong(sizeZ) + (z >> 3) + 1;
  const block = load<usize>(blocks + (index << 2));
  if (!block) return 0;
  const row = load<i32>(block + ((x & 7) << 5) + ((y & 7) << 2));
  const bit = 1 << (z & 7);
  return row & bit ? cubeNumbered(load<i32>(block, 256) + (row >> 8) + popcnt(row & (bit - 1))) : 0;
}

/** The vertex on the edge that leaves this voxel along the axis, or −1. */
// @inline
export function vertexOn(x: i32, y: i32, z: i32, axis: i32): i32 {
  const cube = cubeAt(x - <i32>(axis !== 0), y - <i32>(axis !== 1), z - <i32>(axis !== 2));
  return cube ? ownVertex(cube, axis) : -1;
}

/** A value is inside if it is below the bound, once its sign bit is set by the first of these and turned by the second. */
let setSign = i32x4(0, 0, 0, 0);
let turnSign = i32x4(0, 0, 0, 0);
let bound = f32x4(0, 0, 0, 0);

function prepareTest(): void {
  setSign = splat(side === BEYOND ? -0.0 : 0);
  turnSign = splat(side === BELOW || side === BEYOND ? 0 : -0.0);
  const exact = side === BELOW ? level : -level;
  // The least float32 that is not below it.
  const near = <f32>exact;
  bound = splat(<f64>near < exact ? reinterpret<f32>(reinterpret<i32>(near) + (exact > 0 ? 1 : -1)) : near);
}

// @inline
function insideBits(values: v128): i32 {
  return i32x4.bitmask(f32x4.lt(v128.xor(v128.or(values, setSign), turnSign), bound));
}

// @inline
function rowBits(slot: i32, x: i32, y: i32): i32 {
  if (slot < 0) return 17 * insideBits(splat(tileValue(slot)));
  const row = rowOf(slot, x, y);
  return insideBits(v128.load(row)) | (insideBits(v128.load(row, 16)) << 4);
}

/** Whether the block lies among tiles that are all on one side. Space beyond the grid is outside, whatever its value. */
// @inline
function isPlain(x: i32, y: i32, z: i32): bool {
  const first = slotAt(x, y, z);
  if (first >= 0) return false;
  for (let corner = 1; corner < 8; corner++)
    if (slotAt(x + 2 * (corner & 4), y + 4 * (corner & 2), z + 8 * (corner & 1)) !== first) return false;
  return !rowBits(first, 0, 0) || (min(x, min(y, z)) >= 0 && x + 8 < sizeX && y + 8 < sizeY && z + 8 < sizeZ);
}

/** Writes, for each of the block's 9² rows of corners, a bit for each that is inside. False if all are alike. */
function classify(x: i32, y: i32, z: i32, rows: usize): bool {
  const inGrid = (z < 0 ? 256 : 511) & ((1 << min(sizeZ - z, 9)) - 1);
  let some = 0;
  let all = 511;
  for (let i = 0; i < 9; i++) {
    let near = 0;
    let far = 0;
    for (let j = 0; j < 9; j++) {
      if (!(j & 7)) {
        near = slotAt(x + i, y + j, z);
        far = slotAt(x + i, y + j, z + 8);
      }
      const within = <u32>(x + i) < <u32>sizeX && <u32>(y + j) < <u32>sizeY;
      const bits = within ? (rowBits(near, i, j) | (rowBits(far, i, j) << 8)) & inGrid : 0;
      store<u16>(rows + 2 * (9 * i + j), bits);
      some |= bits;
      all &= bits;
    }
  }
  return some !== 0 && all !== 511;
}

/** Adds the block's cubes, vertices and triangles to the last three lanes of `counts`. With a record, it lists them too. */
function march(x: i32, y: i32, z: i32, rows: usize, counts: v128, record: usize): v128 {
  const first = i32x4.extract_lane(counts, 1);
  let cube = first;
  let vertex = i32x4.extract_lane(counts, 2);
  let triangle = i32x4.extract_lane(counts, 3);
  if (record) store<i32>(record, first, 256);
  for (let n = 0; n < 64; n++) {
    const row = rows + 2 * (n + (n >> 3));
    const a = <i32>load<u16>(row);
    const b = <i32>load<u16>(row, 2);
    const c = <i32>load<u16>(row, 18);
    const d = <i32>load<u16>(row, 20);
    const some = a | b | c | d;
    const all = a & b & c & d;
    let crossed = (some | (some >> 1)) & ~(all & (all >> 1)) & 255;
    if (record) store<i32>(record + 4 * n, ((cube - first) << 8) | crossed);
    for (; crossed; crossed &= crossed - 1, cube++) {
      const k = ctz(crossed);
      const inside = ((a >> k) & 3) | (((b >> k) & 3) << 2) | (((c >> k) & 3) << 4) | (((d >> k) & 3) << 6);
      if (record) {
        const low = ((x + (n >> 3)) & 0xffff) | ((y + (n & 7)) << 16);
        v128.store(cubeNumbered(cube), i32x4(low, ((z + k) & 0xffff) | (inside << 16), vertex, triangle));
      }
      triangle += load<u8>(cases + (inside << 7));
      vertex += load<u8>(cases + (inside << 7), 1);
    }
  }
  return i32x4(i32x4.extract_lane(counts, 0) + 1, cube, vertex, triangle);
}

/**
 * A chunk is `span` columns of blocks, and has four words of `totals`: blocks, cubes, vertices and triangles. Without
 * `records` it counts those. With them it lists them, from the numbers that `totals` then holds. Each thread has 256
 * bytes of `scratch`.
 */
export function findCubes(
  chunk: i32,
  thread: i32,
  lattice: usize,
  span: i32,
  totals: usize,
  records: usize,
  scratch: usize,
): void {
  useLattice(lattice);
  prepareTest();
  const rows = scratch + (thread << 8);
  const across = blocksAlong(sizeY);
  let counts = records ? v128.load(totals + (chunk << 4)) : i32x4.splat(0);
  for (let column = chunk * span; column < min((chunk + 1) * span, blocksAlong(sizeX) * across); column++) {
    const x = 8 * (column / across) - 8;
    const y = 8 * (column % across) - 8;
    for (let z = -8, entry = blocks + 4 * column * blocksAlong(sizeZ); z < sizeZ; z += 8, entry += 4) {
      const isCrossed = (records ? load<i32>(entry) !== 0 : !isPlain(x, y, z)) && classify(x, y, z, rows);
      const record = records ? records + BLOCK_BYTES * i32x4.extract_lane(counts, 0) : 0;
      store<usize>(entry, isCrossed ? max<usize>(record, 1) : 0);
      if (isCrossed) counts = march(x, y, z, rows, counts, record);
    }
  }
  v128.store(totals + (chunk << 4), counts);
}

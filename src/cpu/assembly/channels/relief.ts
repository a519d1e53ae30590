// The volume in hand, in 16 bits a voxel: its height over the surface, and below that its flags. Each thread has its own
// instance of the module, and so its own copy of these.
import { least, most, mul, splat, sub } from '../shared/lanes';

/** See src/compute/channel-kernels.ts. */
export const INSIDE = 1;
const KEPT = 2;
export const SKIN = 4;
const FLAG_BITS = 3;
const FLAGS = 7;
/** Steps of height in a voxel. The 13 bits reach nearly 8 voxels each way. */
export const STEPS: f32 = 512;
const HIGHEST: f32 = 4095;
const BRICK_BYTES: usize = 1024;
const OUTSIDE_TILE = -1;
const MIXED = 0;

let slots: usize = 0;
let bricks: usize = 0;
let cellsY = 0;
let cellsZ = 0;
let measured = 0;
export let sizeX = 0;
export let sizeY = 0;
export let sizeZ = 0;

/** The record is six words. Before the first brick lie two more: an inside tile's, then an outside tile's. */
export function useRelief(record: usize): void {
  slots = load<usize>(record);
  bricks = load<usize>(record, 4);
  sizeX = load<i32>(record, 8);
  sizeY = load<i32>(record, 12);
  sizeZ = load<i32>(record, 16);
  measured = load<i32>(record, 20);
  cellsY = (sizeY + 7) >> 3;
  cellsZ = (sizeZ + 7) >> 3;
}

/** The least float32 that is not below a number. Being below the one is being below the other. */
function roundedUp(number: f64): f32 {
  const near = <f32>number;
  return <f64>near >= number ? near : reinterpret<f32>(reinterpret<i32>(near) + (number < 0 ? -1 : 1));
}

/**
 * A voxel is inside where `sign` times its value, or its size if `absolute`, is below `level`. With a `voxelSize` the values are
 * distances, and those within `reach` of the level are skin. Without, the heights are ±½.
 */
export function encodeBricks(
  values: usize,
  count: i32,
  codes: usize,
  sign: f32,
  absolute: i32,
  level: f64,
  outside: f32,
  voxelSize: f64,
  reach: f32,
): void {
  const bound = splat(roundedUp(level));
  const kept = i32x4.splat(absolute ? 0x7fffffff : -1);
  const scale = splat(<f32>(<f64>STEPS / voxelSize));
  for (let n: usize = 0; n < (<usize>count) << 7; n++) {
    const value = v128.load(values + (n << 4));
    const turned = mul(v128.and(value, kept), splat(sign));
    const inside = f32x4.lt(turned, bound);
    const over = sub(turned, splat(<f32>level));
    let flags = v128.and(inside, i32x4.splat(INSIDE | KEPT));
    flags = v128.or(flags, v128.and(f32x4.ne(value, splat(outside)), i32x4.splat(KEPT)));
    let steps = v128.bitselect(splat(-STEPS / 2), splat(STEPS / 2), inside);
    if (voxelSize > 0) {
      flags = v128.or(flags, v128.and(f32x4.le(f32x4.abs(over), splat(reach)), i32x4.splat(SKIN)));
      steps = f32x4.nearest(least(most(mul(over, scale), splat(-HIGHEST)), splat(HIGHEST)));
    }
    const code = v128.or(i32x4.shl(i32x4.trunc_sat_f32x4_s(steps), FLAG_BITS), flags);
    v128.store64_lane(codes + (n << 3), i16x8.narrow_i32x4_s(code, code), 0);
  }
}

// @inline
function slotAt(x: i32, y: i32, z: i32): i32 {
  return load<i32>(slots + ((((x >> 3) * cellsY + (y >> 3)) * cellsZ + (z >> 3)) << 2));
}

// @inline
function addressOf(x: i32, y: i32, z: i32): usize {
  return bricks + <usize>slotAt(x, y, z) * BRICK_BYTES + ((x & 7) << 7) + ((y & 7) << 4) + ((z & 7) << 1);
}

/** The grid's faces go on for ever. */
// @inline
export function codeAt(x: i32, y: i32, z: i32): i32 {
  return load<i16>(addressOf(max(min(x, sizeX - 1), 0), max(min(y, sizeY - 1), 0), max(min(z, sizeZ - 1), 0)));
}

/** In steps. */
// @inline
export function heightOf(code: i32): i32 {
  return code >> FLAG_BITS;
}

/** The voxel nearest to a point, in lanes 0 to 2. One voxel beyond the grid stands for all that lie farther out. */
// @inline
export function voxelNear(point: v128): v128 {
  const beyond = f32x4.convert_i32x4_s(i32x4(sizeX, sizeY, sizeZ, 0));
  return i32x4.trunc_sat_f32x4_s(f32x4.floor(f32x4.add(least(most(point, splat(-1)), beyond), splat(0.5))));
}

// @inline
export function codeOf(voxel: v128): i32 {
  return codeAt(i32x4.extract_lane(voxel, 0), i32x4.extract_lane(voxel, 1), i32x4.extract_lane(voxel, 2));
}

/** The flags of eight voxels along z, in 16 bits each. Those beyond the grid have none. */
// @inline
function rowAt(x: i32, y: i32, z: i32): v128 {
  if (<u32>x >= <u32>sizeX || <u32>y >= <u32>sizeY || z <= -8 || z >= sizeZ) return i16x8.splat(0);
  const lanes = i16x8(0, 1, 2, 3, 4, 5, 6, 7);
  const skip = z & 7;
  // Both loads run past their row, into lanes that are not taken.
  const low = v128.load(addressOf(x, y, max(z - skip, 0)) + (skip << 1));
  const high = v128.load(addressOf(x, y, min(z - skip + 8, (cellsZ - 1) << 3)) + (skip << 1) - 16);
  const row = v128.bitselect(low, high, i16x8.lt_s(lanes, i16x8.splat(<i16>(8 - skip))));
  const within = v128.and(
    i16x8.ge_s(lanes, i16x8.splat(<i16>max(-z, 0))),
    i16x8.lt_s(lanes, i16x8.splat(<i16>min(sizeZ - z, 8))),
  );
  return v128.and(v128.and(row, within), i16x8.splat(<i16>FLAGS));
}

// @inline
function isWithin(x: i32, y: i32, z: i32, side: i32): bool {
  return (x | y | z) >= 0 && x + side <= sizeX && y + side <= sizeY && z + side <= sizeZ;
}

/** The tile that a cube is all of, or `MIXED`. */
function tileOf(x: i32, y: i32, z: i32, side: i32): i32 {
  let tile = isWithin(x, y, z, side) ? MIXED : OUTSIDE_TILE;
  for (let i = max(x, 0); i < min(x + side, sizeX); i = (i | 7) + 1) {
    for (let j = max(y, 0); j < min(y + side, sizeY); j = (j | 7) + 1) {
      for (let k = max(z, 0); k < min(z + side, sizeZ); k = (k | 7) + 1) {
        const slot = slotAt(i, j, k);
        if (slot >= 0 || (tile != MIXED && slot != tile)) return MIXED;
        tile = slot;
      }
    }
  }
  return tile;
}

/** Whether the block of 8³ at any voxel may have any skin. */
export function isMixed(x: i32, y: i32, z: i32): bool {
  return (measured ? tileOf(x, y, z, 8) : tileOf(x - 1, y - 1, z - 1, 10)) == MIXED;
}

/** Without distances, the skin is the voxels that have a neighbour on the other side. */
function withSkin(own: v128, x: i32, y: i32, z: i32): v128 {
  let differing = i16x8.splat(0);
  for (let step = -1; step <= 1; step += 2) {
    differing = v128.or(differing, v128.xor(own, rowAt(x + step, y, z)));
    differing = v128.or(differing, v128.xor(own, rowAt(x, y + step, z)));
    differing = v128.or(differing, v128.xor(own, rowAt(x, y, z + step)));
  }
  return v128.or(own, i16x8.mul(v128.and(differing, i16x8.splat(<i16>INSIDE)), i16x8.splat(<i16>SKIN)));
}

/** The bits that any of eight bytes has. */
// @inline
function anyOf(bytes: u64): i32 {
  const four = <u32>(bytes | (bytes >> 32));
  const two = four | (four >> 16);
  return (two | (two >> 8)) & 255;
}

/** Writes a byte of flags for each voxel of the block at any voxel, and gives the bits that any has. */
export function readFlags(x: i32, y: i32, z: i32, flags: usize): i32 {
  if (isWithin(x, y, z, 8) && !isMixed(x, y, z)) {
    const all = codeAt(x, y, z) & FLAGS;
    for (let at = flags; at < flags + 512; at += 16) v128.store(at, i8x16.splat(<i8>all));
    return all;
  }
  let any: u64 = 0;
  for (let n = 0; n < 64; n++) {
    let row = rowAt(x + (n >> 3), y + (n & 7), z);
    if (!measured) row = withSkin(row, x + (n >> 3), y + (n & 7), z);
    const bytes = <u64>i64x2.extract_lane(i8x16.narrow_i16x8_u(row, row), 0);
    store<u64>(flags + (n << 3), bytes);
    any |= bytes;
  }
  return anyOf(any);
}

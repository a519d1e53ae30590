// Each voxel next to the surface finds a point on it, with a normal, from its value and its slope.
//
// A set of points, for one side of the surface, is laid out as:
//   64 bytes               the number of points, then the capacity
//   32 bytes a block       its first point, its count, and the low and high corner of its points
//   3 × capacity floats    all x, all y, all z, in voxels. Each block's are padded to a multiple of 4 with far points
//   16 bytes a point       its normal, and its voxel within the block: 512 · cell + voxel
import { splat } from '../shared/lanes';
import {
  BLOCK,
  blocksX,
  blocksY,
  blocksZ,
  brickOf,
  cellAt,
  EXACT,
  isChosen,
  meaning,
  outside,
  SIGN,
  sizeX,
  sizeY,
  sizeZ,
  slotOf,
  useVolume,
  voxelSize,
} from './volume';

/** A coordinate that is never the nearest, and whose square is still a float32. */
export const FAR: f32 = 1e15;
/** A brick and one voxel around it. */
const SPAN = 10;
/** The Laplacian of the distance, in voxels, above which a voxel faces an edge or a corner. */
const SHARP = 0.4;

/** The thread's scratch: SPAN³ values, a word of signs for each of their rows, 27 bricks' addresses, the block's points. */
let cube: usize = 0;
let across: usize = 0;
let around: usize = 0;
let found: usize = 0;
let count = 0;
let side: f64 = 0;

// @inline
export function entryOf(set: usize, block: i32): usize {
  return set + 64 + (block << 5);
}

/** The start of the points' x, y or z, or for 3 that of their normals. */
// @inline
export function columnOf(set: usize, column: i32): usize {
  return entryOf(set, blocksX * blocksY * blocksZ) + ((<usize>column * load<u32>(set, 4)) << 2);
}

/** Finds one block's points on the side `sign`. Where the set is too small, they are only counted. */
export function findSurfacePoints(
  chunk: i32,
  thread: i32,
  volume: usize,
  sign: i32,
  within: usize,
  set: usize,
  scratch: usize,
  scratchBytes: usize,
): void {
  useVolume(volume);
  cube = scratch + <usize>thread * scratchBytes;
  across = cube + 4096;
  around = across + 512;
  found = around + 512;
  count = 0;
  side = sign;
  const x = (chunk / (blocksY * blocksZ)) * BLOCK;
  const y = ((chunk / blocksZ) % blocksY) * BLOCK;
  const z = (chunk % blocksZ) * BLOCK;
  if (!isOneTile(x, y, z, BLOCK)) {
    for (let cell = 0; cell < 64; cell++) {
      const i = x + ((cell >> 4) << 3);
      const j = y + (((cell >> 2) & 3) << 3);
      const k = z + ((cell & 3) << 3);
      if (!isChosen(within, cellAt(i, j, k)) || isOneTile(i, j, k, 8)) continue;
      readCube(i, j, k);
      if (markOtherSide()) visitBrick(i, j, k, cell);
    }
  }
  publish(set, entryOf(set, chunk));
}

/** Whether a cube of cells, and the cells around it, are all the same tile. */
function isOneTile(x: i32, y: i32, z: i32, length: i32): bool {
  const tile = slotOf(cellAt(x, y, z));
  if (tile >= 0) return false;
  for (let i = x - 8; i <= x + length; i += 8) {
    for (let j = y - 8; j <= y + length; j += 8) {
      for (let k = z - 8; k <= z + length; k += 8) if (slotOf(cellAt(i, j, k)) != tile) return false;
    }
  }
  return true;
}

function readCube(x: i32, y: i32, z: i32): void {
  for (let n = 0; n < 27; n++) {
    const cell = cellAt(x + 8 * (n / 9 - 1), y + 8 * (((n / 3) % 3) - 1), z + 8 * ((n % 3) - 1));
    store<usize>(around + (n << 2), brickOf(slotOf(cell)));
  }
  for (let i = -1, to = cube; i <= 8; i++) {
    for (let j = -1; j <= 8; j++, to += 4 * SPAN) {
      const three = around + 12 * (3 * ((i >> 3) + 1) + (j >> 3) + 1);
      const row = ((i & 7) << 8) | ((j & 7) << 5);
      const middle = load<usize>(three, 4) + row;
      store<f32>(to, load<f32>(load<usize>(three) + row, 28));
      v128.store(to, v128.load(middle), 4);
      v128.store(to, v128.load(middle, 16), 20);
      store<f32>(to, load<f32>(load<usize>(three, 8) + row), 36);
      for (let k = x + i < sizeX && y + j < sizeY ? sizeZ - z + 1 : 0; k < SPAN; k++)
        store<f32>(to + (k << 2), outside);
    }
  }
}

/** Sets a bit for each voxel of the cube that is on the other side. False if all are on one side. */
function markOtherSide(): bool {
  const all = (1 << SPAN) - 1;
  const flip = side < 0 ? all : 0;
  let some = 0;
  let every = all;
  for (let row = 0, at = cube; row < SPAN * SPAN; row++, at += 4 * SPAN) {
    const bits = flip ^ (insideBits(at) | (insideBits(at + 16) << 4) | (insideBits(at + 24) << 6));
    store<i32>(across + (row << 2), bits);
    some |= bits;
    every &= bits;
  }
  return some != 0 && every != all;
}

// @inline
function insideBits(at: usize): i32 {
  return i32x4.bitmask(f32x4.lt(v128.load(at), splat(0)));
}

// @inline
function othersIn(row: i32): i32 {
  return load<i32>(across + (row << 2));
}

function visitBrick(x: i32, y: i32, z: i32, cell: i32): void {
  const inGrid = ((1 << min(sizeZ - z, 8)) - 1) << 1;
  for (let i = 0; i < 8 && x + i < sizeX; i++) {
    for (let j = 0; j < 8 && y + j < sizeY; j++) {
      const row = (i + 1) * SPAN + j + 1;
      const own = othersIn(row);
      const sideways = othersIn(row - 1) | othersIn(row + 1) | othersIn(row - SPAN) | othersIn(row + SPAN);
      const beside = (own << 1) | (own >> 1) | sideways;
      // No voxel touches a sharp edge with a face, so the ones diagonally off it must find it.
      let near = 0;
      for (let n = -SPAN; n <= SPAN && meaning == EXACT; n += SPAN)
        near |= othersIn(row + n - 1) | othersIn(row + n) | othersIn(row + n + 1);
      for (let left = (beside | near | (near << 1) | (near >> 1)) & ~own & inGrid; left; left &= left - 1) {
        const k = ctz(left);
        const at = cube + ((row * SPAN + k) << 2);
        if (beside & (1 << k) || facesEdge(at))
          addPoint(at, x + i, y + j, z + k - 1, (cell << 9) | (i << 6) | (j << 3) | (k - 1));
      }
    }
  }
}

/** A value, positive on the side in hand. In float64, as the squares of the smallest voxels are no float32. */
// @inline
function heightAt(at: usize): f64 {
  return side * load<f32>(at);
}

function facesEdge(at: usize): bool {
  const value = heightAt(at);
  const sum =
    heightAt(at - 400) +
    heightAt(at + 400) +
    heightAt(at - 40) +
    heightAt(at + 40) +
    heightAt(at - 4) +
    heightAt(at + 4);
  return sum - 6 * value > SHARP * voxelSize && value < min(2 * voxelSize, outside - voxelSize);
}

// @inline
function lower(a: f64, b: f64): f64 {
  return select(a, b, a < b);
}

// @inline
function leastBeside(at: usize, step: usize): f64 {
  return lower(heightAt(at - step), heightAt(at + step));
}

// @inline
function slopeAlong(at: usize, step: usize, value: f64, drop: f64): f64 {
  const before = heightAt(at - step);
  const after = heightAt(at + step);
  const steepest = meaning == SIGN ? Infinity : voxelSize;
  const back = lower(value - before, steepest);
  const ahead = -lower(value - after, steepest);
  // A clamped neighbour says nothing, and on a ridge the two sides belong to different faces.
  if (before != outside && after != outside && back - ahead <= 0.5 * drop) return (back + ahead) / 2;
  return before == outside && after == outside ? 0 : before < after ? back : ahead;
}

function addPoint(at: usize, x: i32, y: i32, z: i32, voxel: i32): void {
  let value = heightAt(at);
  let drop = value - lower(lower(value, leastBeside(at, 400)), lower(leastBeside(at, 40), leastBeside(at, 4)));
  if (meaning != SIGN && value == outside) {
    // Where a solid reached its grid's end, only the voxel across the surface knows the distance.
    value = max(voxelSize + value - drop, 0);
    drop = voxelSize;
  }
  const slopeX = slopeAlong(at, 400, value, drop);
  const slopeY = slopeAlong(at, 40, value, drop);
  const slopeZ = slopeAlong(at, 4, value, drop);
  const length = sqrt(slopeX * slopeX + slopeY * slopeY + slopeZ * slopeZ);
  const scale = length > 0 ? 1 / length : 0;
  const distance = meaning != SIGN ? value / voxelSize : length > 0 ? value / max(length, drop) : 0;
  const to = found + (count++ << 5);
  store<f32>(to, <f32>(x - distance * slopeX * scale));
  store<f32>(to, <f32>(y - distance * slopeY * scale), 4);
  store<f32>(to, <f32>(z - distance * slopeZ * scale), 8);
  store<f32>(to, <f32>(slopeX * scale), 16);
  store<f32>(to, <f32>(slopeY * scale), 20);
  store<f32>(to, <f32>(slopeZ * scale), 24);
  store<i32>(to, voxel, 28);
}

function publish(set: usize, entry: usize): void {
  const padded = (count + 3) & ~3;
  const first = atomic.add<u32>(set, <u32>padded);
  store<u32>(entry, first);
  store<i32>(entry, count, 4);
  if (first + <u32>padded > load<u32>(set, 4)) return;
  for (let axis = 0; axis < 3; axis++) {
    const column = columnOf(set, axis) + (first << 2);
    let low = FAR;
    let high = -FAR;
    for (let n = 0; n < count; n++) {
      const place = load<f32>(found + (n << 5) + (axis << 2));
      store<f32>(column + (n << 2), place);
      if (place < low) low = place;
      if (place > high) high = place;
    }
    for (let n = count; n < padded; n++) store<f32>(column + (n << 2), FAR);
    store<f32>(entry + (axis << 2), low, 8);
    store<f32>(entry + (axis << 2), high, 20);
  }
  const normals = columnOf(set, 3) + (first << 4);
  for (let n = 0; n < count; n++) v128.store(normals + (n << 4), v128.load(found + (n << 5), 16));
}

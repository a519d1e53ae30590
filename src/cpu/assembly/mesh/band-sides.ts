// A band of distances together with the sides of its voxels.
// A mask is a u64 for each x, with bit y·8 + z set inside.
import { least, most, mul, splat } from '../shared/lanes';
import { beginRecords, endRecords, nextRecord } from './records';
import { INSIDE_TILE, OUTSIDE_TILE } from './slots';

/** A record is a voxel's x, y and z, and the axis along which the edge leaves it. */
const RECORD = 16;
const FIRST_Z: u64 = u64.MAX_VALUE / 255;

// @inline
function maskPlane(masks: usize, slot: i32, x: i32): u64 {
  return slot >= 0 ? load<u64>(masks + (slot << 6) + (x << 3)) : slot == INSIDE_TILE ? u64.MAX_VALUE : 0;
}

// @inline
function distanceAt(bricks: usize, brick: i32, voxel: i32): f32 {
  return brick < 0 ? 2 : sqrt(load<f32>(bricks + (brick << 11) + (voxel << 2)));
}

/** `changes` marks the voxels of plane x whose neighbour along `axis` is on the other side. */
// @inline
function recordOpen(
  changes: u64,
  axis: i32,
  bricks: usize,
  brick: i32,
  nextBrick: i32,
  x: i32,
  y0: i32,
  z0: i32,
): void {
  const shift = 6 - 3 * axis;
  for (let left = changes; left; left &= left - 1) {
    const voxel = ((x & 7) << 6) | <i32>ctz(left);
    const last = ((voxel >> shift) & 7) == 7;
    const other = distanceAt(bricks, last ? nextBrick : brick, last ? voxel - (7 << shift) : voxel + (1 << shift));
    // A surface through the edge is no further from its two ends, together, than the edge is long.
    if (distanceAt(bricks, brick, voxel) + other <= 1.01) continue;
    const at = nextRecord(RECORD);
    if (at) v128.store(at, i32x4(x, y0 + ((voxel >> 3) & 7), z0 + (voxel & 7), axis));
  }
}

/** Finds the edges between an inside and an outside voxel that no surface of the band accounts for, in a column of cells. */
export function findOpenEdges(
  chunk: i32,
  _thread: i32,
  ranges: usize,
  output: usize,
  cellsX: i32,
  cellsY: i32,
  cellsZ: i32,
  sides: usize,
  masks: usize,
  slots: usize,
  bricks: usize,
): void {
  if (!beginRecords(chunk, ranges, output, RECORD)) return;
  const x = chunk / cellsY;
  const y = chunk % cellsY;
  for (let z = 0; z < cellsZ; z++) {
    const cell = ((x * cellsY + y) * cellsZ + z) << 2;
    const cellX = x + 1 < cellsX ? cell + ((cellsY * cellsZ) << 2) : -1;
    const cellY = y + 1 < cellsY ? cell + (cellsZ << 2) : -1;
    const cellZ = z + 1 < cellsZ ? cell + 4 : -1;
    const side = load<i32>(sides + cell);
    const sideX = cellX < 0 ? OUTSIDE_TILE : load<i32>(sides + cellX);
    const sideY = cellY < 0 ? OUTSIDE_TILE : load<i32>(sides + cellY);
    const sideZ = cellZ < 0 ? OUTSIDE_TILE : load<i32>(sides + cellZ);
    if (side < 0 && side == sideX && side == sideY && side == sideZ) continue;
    const brick = load<i32>(slots + cell);
    const brickX = cellX < 0 ? -1 : load<i32>(slots + cellX);
    const brickY = cellY < 0 ? -1 : load<i32>(slots + cellY);
    const brickZ = cellZ < 0 ? -1 : load<i32>(slots + cellZ);
    for (let plane = 0; plane < 8; plane++) {
      const here = maskPlane(masks, side, plane);
      const nextX = plane < 7 ? maskPlane(masks, side, plane + 1) : maskPlane(masks, sideX, 0);
      const nextY = (here >> 8) | (maskPlane(masks, sideY, plane) << 56);
      const nextZ = ((here & ~FIRST_Z) >> 1) | ((maskPlane(masks, sideZ, plane) & FIRST_Z) << 7);
      recordOpen(here ^ nextX, 0, bricks, brick, brickX, (x << 3) + plane, y << 3, z << 3);
      recordOpen(here ^ nextY, 1, bricks, brick, brickY, (x << 3) + plane, y << 3, z << 3);
      recordOpen(here ^ nextZ, 2, bricks, brick, brickZ, (x << 3) + plane, y << 3, z << 3);
    }
  }
  endRecords(chunk, ranges, output);
}

/**
 * Turns one column of cells' squared distances in voxels into signed ones in world units, clamped to `band` voxels, which is `limit`.
 * A cell that needs no brick gets its tile. An inside voxel is always below zero.
 */
export function signBand(
  chunk: i32,
  _thread: i32,
  cellsZ: i32,
  sides: usize,
  masks: usize,
  slots: usize,
  bricks: usize,
  band: f32,
  voxelSize: f32,
  limit: f32,
): void {
  for (let cell = chunk * cellsZ; cell < (chunk + 1) * cellsZ; cell++) {
    const side = load<i32>(sides + (cell << 2));
    const brick = load<i32>(slots + (cell << 2));
    let needed = side >= 0 ? i32x4.splat(-1) : i32x4.splat(0);
    for (let run = 0; run < 128 && brick >= 0; run++) {
      const at = bricks + (brick << 11) + (run << 4);
      const bits = <i32>(maskPlane(masks, side, run >> 4) >> <u64>((run & 15) << 2));
      const inside = i32x4.ne(v128.and(i32x4.splat(bits), i32x4(1, 2, 4, 8)), i32x4.splat(0));
      const near = f32x4.lt(v128.load(at), splat(band * band));
      const voxels = most(f32x4.sqrt(v128.load(at)), v128.and(inside, splat(1e-6)));
      const distance = v128.bitselect(least(mul(voxels, splat(voxelSize)), splat(limit)), splat(limit), near);
      v128.store(at, v128.or(distance, i32x4.shl(inside, 31)));
      needed = v128.or(needed, near);
    }
    if (brick < 0 || !v128.any_true(needed)) store<i32>(slots + (cell << 2), min(side, OUTSIDE_TILE));
  }
}

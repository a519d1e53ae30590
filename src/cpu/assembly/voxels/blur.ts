// Box filters along a volume's first axis, across planes of 8 × 8 values.
import { add, least, most, mul, splat, sub } from '../shared/lanes';
import { BRICK_BYTES, brickOf, outside, OUTSIDE_TILE, settled, sizeX, sizeY, sizeZ, slotOf, useVolume } from './volume';

const PLANE = 256;

/** In place: plane i of `count` becomes the mean around plane i + half + 1. */
function filter(planes: usize, count: i32, half: i32, fringe: f32): void {
  const ahead = <usize>(2 * half + 2) * PLANE;
  const width = 2 * half + 1;
  const scale = splat(1 / (<f32>width + 2 * fringe));
  const weight = splat(fringe);
  for (let first = planes; first < planes + PLANE; first += 16) {
    let sum = splat(0);
    for (let at = first + PLANE; at < first + ahead; at += PLANE) sum = add(sum, v128.load(at));
    for (let at = first; at < first + <usize>count * PLANE; at += PLANE) {
      const entering = v128.load(at + ahead);
      v128.store(at, mul(add(sum, mul(weight, add(v128.load(at), entering))), scale));
      sum = add(sum, sub(entering, v128.load(at, PLANE)));
    }
  }
}

/**
 * Blurs one row of columns of cells along the first axis, and makes that axis the last, so that three calls bring the axes
 * round again. Values are first multiplied by `gain` and clamped. `counter` holds the number of new bricks; those past
 * `capacity` are only counted.
 */
export function blurColumns(
  chunk: i32,
  thread: i32,
  volume: usize,
  gain: f32,
  passes: i32,
  half: i32,
  fringe: f32,
  slots: usize,
  bricks: usize,
  counter: usize,
  capacity: i32,
  scratch: usize,
  scratchBytes: usize,
): void {
  useVolume(volume);
  const brick = scratch + <usize>thread * scratchBytes;
  const planes = brick + BRICK_BYTES;
  const cellsAlong = (sizeX + 7) >> 3;
  const cellsZ = (sizeZ + 7) >> 3;
  const margin = passes * (half + 1);
  for (let column = chunk * cellsZ; column < (chunk + 1) * cellsZ; column++) {
    const target = slots + ((column * cellsAlong) << 2);
    for (let along = 0, first = 0; along <= cellsAlong; along++) {
      if (along < cellsAlong && !staysTile(column, along, (margin + 15) >> 3)) continue;
      if (along < cellsAlong) store<i32>(target + (along << 2), slotAt(column, along));
      if (first < along) {
        readPlanes(column, 8 * first - margin, 8 * along + margin, gain, planes);
        for (let left = passes - 1; left >= 0; left--)
          filter(planes, 8 * (along - first) + 2 * left * (half + 1), half, fringe);
      }
      for (let cell = first; cell < along; cell++) {
        turn(planes + <usize>(cell - first) * BRICK_BYTES, brick);
        let slot = settled(brick, outside);
        if (slot >= 0) slot = atomic.add<i32>(counter, 1);
        if (slot >= 0 && slot < capacity) copyBrick(brick, bricks + <usize>slot * BRICK_BYTES);
        store<i32>(target + (cell << 2), slot);
      }
      first = along + 1;
    }
  }
}

// @inline
function slotAt(column: i32, along: i32): i32 {
  return along < 0 || 8 * along >= sizeX
    ? OUTSIDE_TILE
    : slotOf(along * ((sizeY + 7) >> 3) * ((sizeZ + 7) >> 3) + column);
}

function staysTile(column: i32, along: i32, cells: i32): bool {
  const slot = slotAt(column, along);
  if (slot >= 0) return false;
  for (let n = 1; n <= cells; n++)
    if (slotAt(column, along - n) != slot || slotAt(column, along + n) != slot) return false;
  return true;
}

/** Copies the planes `first` to `end` of a column, also those beyond the grid. */
function readPlanes(column: i32, first: i32, end: i32, gain: f32, to: usize): void {
  for (let plane = first; plane < end; plane++) {
    const from = brickOf(plane < sizeX ? slotAt(column, plane >> 3) : OUTSIDE_TILE) + (plane & 7) * PLANE;
    for (let at = from; at < from + PLANE; at += 16, to += 16)
      v128.store(to, least(most(mul(v128.load(at), splat(gain)), splat(-outside)), splat(outside)));
  }
}

/** Makes a brick of eight planes, with the axis across them now the last. */
function turn(planes: usize, brick: usize): void {
  // What the running sums left just short of a tile's value must become it again.
  const nearly = splat(outside * 0.9999);
  for (let plane = 0; plane < 8; plane++) {
    for (let n = 0; n < 64; n += 4) {
      const blurred = v128.load(planes + plane * PLANE + (n << 2));
      const clamped = v128.or(splat(outside), v128.and(blurred, i32x4.splat(0x80000000)));
      const value = v128.bitselect(clamped, blurred, f32x4.gt(f32x4.abs(blurred), nearly));
      const at = brick + (n << 5) + (plane << 2);
      v128.store32_lane(at, value, 0);
      v128.store32_lane(at + 32, value, 1);
      v128.store32_lane(at + 64, value, 2);
      v128.store32_lane(at + 96, value, 3);
    }
  }
}

/** `memory.copy` goes a word at a time in shared memory. */
function copyBrick(from: usize, to: usize): void {
  for (let at: usize = 0; at < BRICK_BYTES; at += 16) v128.store(to + at, v128.load(from + at));
}

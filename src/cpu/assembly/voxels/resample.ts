// Interpolates a brick of distances from a volume on another grid, one axis after the other.
import { add, least, most, mul, splat, sub } from '../shared/lanes';

/** Bytes from one row along z to the next in the scratch arrays: 24 values, for a step of at most 2. */
const ROW = 96;
const ROWS = 20;
const LINE = 2048;
const AFTER_X = LINE + 16 * ROWS;
const AFTER_Y = AFTER_X + 8 * ROWS * 16;

/** A clamped value would drag its neighbours toward the surface, so the slope before it is carried on. */
// @inline
function continued(clamped: v128, near: v128, far: v128, voxelSize: v128): v128 {
  const sign = v128.and(clamped, i32x4.splat(0x80000000));
  const onward = v128.xor(sub(add(near, near), far), sign);
  return v128.xor(least(most(f32x4.abs(clamped), onward), add(v128.xor(near, sign), voxelSize)), sign);
}

/** The value at `place` along a line of vectors. Exactly ±`outside` means clamped; other values may pass it. */
// @inline
function interpolate(line: usize, place: f32, outside: v128, voxelSize: v128): v128 {
  const index = floor<f32>(place);
  const at = line + ((<usize>(<i32>index)) << 4);
  const low = v128.load(at);
  if (place == index) return low;
  const high = v128.load(at, 16);
  const lowClamped = f32x4.eq(f32x4.abs(low), outside);
  const highClamped = f32x4.eq(f32x4.abs(high), outside);
  const from = v128.bitselect(
    continued(low, high, v128.load(at, 32), voxelSize),
    low,
    v128.andnot(lowClamped, highClamped),
  );
  const to = v128.bitselect(
    continued(high, low, v128.load(at - 16), voxelSize),
    high,
    v128.andnot(highClamped, lowClamped),
  );
  return add(from, mul(sub(to, from), splat(place - index)));
}

/**
 * Fills the first 2 KiB of `scratch` with the values at (x, y, z) + (shareX, shareY, shareZ) + step·(i, j, k). `table` has the
 * address of each cell's values, for four layers of cells along x in a ring; coordinates count from its first cell.
 */
export function resampleBrick(
  scratch: usize,
  table: usize,
  cellsY: i32,
  cellsZ: i32,
  x: i32,
  y: i32,
  z: i32,
  shareX: f32,
  shareY: f32,
  shareZ: f32,
  step: f32,
  outside: f32,
  voxelSize: f32,
): void {
  const limit = splat(outside);
  const size = splat(voxelSize);
  const line = scratch + LINE;
  // Each line starts one voxel early and ends two late, for the slopes.
  const planes = <i32>(shareX + step * 7) + 4;
  const rows = <i32>(shareY + step * 7) + 4;
  const length = <i32>(shareZ + step * 7) + 4;
  const firstZ = (z - 1) & ~3;
  const skipped = z - 1 - firstZ;

  for (let k = 0; k < skipped + length; k += 4) {
    for (let j = 0; j < rows; j++) {
      const column = table + ((((y - 1 + j) >> 3) * cellsZ + ((firstZ + k) >> 3)) << 2);
      const within = (((y - 1 + j) & 7) << 5) + (((firstZ + k) & 7) << 2);
      for (let i = 0; i < planes; i++) {
        const plane = x - 1 + i;
        const brick = load<usize>(column + ((((plane >> 3) & 3) * cellsY * cellsZ) << 2));
        v128.store(line + (i << 4), v128.load(brick + ((plane & 7) << 8) + within));
      }
      for (let i = 0; i < 8; i++) {
        v128.store(
          scratch + AFTER_X + ((i * ROWS + j) << 4),
          interpolate(line + 16, shareX + <f32>i * step, limit, size),
        );
      }
    }
    for (let j = 0; j < 8; j++) {
      for (let i = 0; i < 8; i++) {
        const value = interpolate(scratch + AFTER_X + ((i * ROWS + 1) << 4), shareY + <f32>j * step, limit, size);
        v128.store(scratch + AFTER_Y + (i * 8 + j) * ROW + (k << 2), value);
      }
    }
  }

  for (let row = 0; row < 64; row += 4) {
    for (let k = 0; k < length; k++) {
      const at = scratch + AFTER_Y + row * ROW + ((skipped + k) << 2);
      v128.store(
        line + (k << 4),
        f32x4(load<f32>(at), load<f32>(at, ROW), load<f32>(at, 2 * ROW), load<f32>(at, 3 * ROW)),
      );
    }
    for (let k = 0; k < 8; k++) {
      const value = least(most(interpolate(line + 16, shareZ + <f32>k * step, limit, size), f32x4.neg(limit)), limit);
      const at = scratch + (row << 5) + (k << 2);
      v128.store32_lane(at, value, 0);
      v128.store32_lane(at + 32, value, 1);
      v128.store32_lane(at + 64, value, 2);
      v128.store32_lane(at + 96, value, 3);
    }
  }
}

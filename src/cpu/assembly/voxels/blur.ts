// Box filters across planes of 8 × 8 values.
import { add, mul, splat, sub } from '../shared/lanes';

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
 * Filters `passes` times, each using up half + 1 planes at both ends, until `count` are left. Those go to `bricks`, with the
 * axis across them now the last.
 */
export function blurPlanes(
  planes: usize,
  bricks: usize,
  count: i32,
  passes: i32,
  half: i32,
  fringe: f32,
  outside: f32,
): void {
  for (let left = passes - 1; left >= 0; left--) filter(planes, count + 2 * left * (half + 1), half, fringe);
  // What the running sums left just short of a tile's value must become it again.
  const nearly = splat(outside * 0.9999);
  for (let plane = 0; plane < count; plane++) {
    for (let n = 0; n < 64; n += 4) {
      const blurred = v128.load(planes + plane * PLANE + (n << 2));
      const clamped = v128.or(splat(outside), v128.and(blurred, i32x4.splat(0x80000000)));
      const value = v128.bitselect(clamped, blurred, f32x4.gt(f32x4.abs(blurred), nearly));
      const at = bricks + ((plane >> 3) << 11) + (n << 5) + ((plane & 7) << 2);
      v128.store32_lane(at, value, 0);
      v128.store32_lane(at + 32, value, 1);
      v128.store32_lane(at + 64, value, 2);
      v128.store32_lane(at + 96, value, 3);
    }
  }
}

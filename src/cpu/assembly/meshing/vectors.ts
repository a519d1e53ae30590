// A point or a direction is x, y, z and 0 in the four lanes.
import { add, mul, splat, sub } from '../shared/lanes';

// @inline
export function sum(v: v128): f32 {
  return f32x4.extract_lane(v, 0) + f32x4.extract_lane(v, 1) + f32x4.extract_lane(v, 2);
}

// @inline
export function inner(a: v128, b: v128): f32 {
  return sum(mul(a, b));
}

// @inline
function turned(v: v128): v128 {
  return v128.shuffle<f32>(v, v, 1, 2, 0, 3);
}

// @inline
export function cross(a: v128, b: v128): v128 {
  return turned(sub(mul(a, turned(b)), mul(turned(a), b)));
}

// @inline
export function scaled(v: v128, factor: f32): v128 {
  return mul(v, splat(factor));
}

/** Zero stays zero. */
// @inline
export function unit(v: v128): v128 {
  return scaled(v, 1 / sqrt<f32>(inner(v, v) + 1e-30));
}

/** As `min` and `max`, without their costly care for NaN. */
// @inline
export function lesser(a: f32, b: f32): f32 {
  return select<f32>(a, b, a < b);
}

// @inline
export function greater(a: f32, b: f32): f32 {
  return select<f32>(a, b, a > b);
}

/** The sum of each one's lanes. */
// @inline
export function sums(a: v128, b: v128, c: v128, d: v128): v128 {
  const first = add(v128.shuffle<f32>(a, b, 0, 4, 1, 5), v128.shuffle<f32>(a, b, 2, 6, 3, 7));
  const second = add(v128.shuffle<f32>(c, d, 0, 4, 1, 5), v128.shuffle<f32>(c, d, 2, 6, 3, 7));
  return add(v128.shuffle<f32>(first, second, 0, 1, 4, 5), v128.shuffle<f32>(first, second, 2, 3, 6, 7));
}

// @inline
export function allX(v: v128): v128 {
  return v128.shuffle<f32>(v, v, 0, 0, 0, 0);
}

// @inline
export function allY(v: v128): v128 {
  return v128.shuffle<f32>(v, v, 1, 1, 1, 1);
}

// @inline
export function allZ(v: v128): v128 {
  return v128.shuffle<f32>(v, v, 2, 2, 2, 2);
}

// A point or a direction is x, y, z and 0 in the four lanes.
import { mul, splat, sub } from '../shared/lanes';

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

// Arithmetic on four float32 lanes.

// @inline
export function splat(value: f32): v128 {
  return f32x4.splat(value);
}
// @inline
export function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}
// @inline
export function sub(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}
// @inline
export function mul(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}

// The pseudo-minimum and -maximum are one instruction on x86; the IEEE ones are eight.
// @inline
export function least(a: v128, b: v128): v128 {
  return f32x4.pmin(a, b);
}
// @inline
export function most(a: v128, b: v128): v128 {
  return f32x4.pmax(a, b);
}

// @inline
export function dot(ax: v128, ay: v128, az: v128, bx: v128, by: v128, bz: v128): v128 {
  return add(add(mul(ax, bx), mul(ay, by)), mul(az, bz));
}

/** atan2 to within 2e-7. It takes its sign from y's sign bit, and is ±0 where both arguments are 0. */
// @inline
export function angle(y: v128, x: v128): v128 {
  const sizeX = f32x4.abs(x),
    sizeY = f32x4.abs(y);
  const ratio = f32x4.div(least(sizeX, sizeY), most(most(sizeX, sizeY), splat(1e-37)));
  const square = mul(ratio, ratio);
  // The polynomial is Abramowitz and Stegun's 4.4.49.
  let series = add(mul(square, splat(0.0028662257)), splat(-0.0161657367));
  series = add(mul(series, square), splat(0.0429096138));
  series = add(mul(series, square), splat(-0.07528964));
  series = add(mul(series, square), splat(0.1065626393));
  series = add(mul(series, square), splat(-0.1420889944));
  series = add(mul(series, square), splat(0.1999355085));
  series = add(mul(series, square), splat(-0.3333314528));
  let result = add(mul(mul(series, square), ratio), ratio);
  result = v128.bitselect(sub(splat(1.57079633), result), result, f32x4.gt(sizeY, sizeX));
  result = v128.bitselect(sub(splat(3.14159265), result), result, f32x4.lt(x, splat(0)));
  return v128.or(result, v128.and(y, i32x4.splat(0x80000000)));
}

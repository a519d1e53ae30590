// The tables of src/volume/channels/srgb.ts: a float for each byte, then a byte for each step of linear light.
import { add, least, most, mul, splat } from '../shared/lanes';

const BYTES = 1024;
const STEPS: f32 = 16383;

/** The linear red, green and blue of a texel, and 1. */
// @inline
export function linearOf(tables: usize, texel: u32): v128 {
  const red = v128.load32_lane(tables + ((texel & 255) << 2), splat(1), 0);
  const green = v128.load32_lane(tables + ((texel >> 6) & 1020), red, 1);
  return v128.load32_lane(tables + ((texel >> 14) & 1020), green, 2);
}

/** As 0xBBGGRR. NaN is black. */
// @inline
export function packedOf(tables: usize, linear: v128): u32 {
  // Adding 2²³ leaves the rounded number in the low bits, which is quicker than a conversion.
  const steps = add(mul(least(most(splat(0), linear), splat(1)), splat(STEPS)), splat(8388608));
  const red = <u32>load<u8>(tables + <usize>i16x8.extract_lane_u(steps, 0), BYTES);
  const green = <u32>load<u8>(tables + <usize>i16x8.extract_lane_u(steps, 2), BYTES);
  return red | (green << 8) | ((<u32>load<u8>(tables + <usize>i16x8.extract_lane_u(steps, 4), BYTES)) << 16);
}

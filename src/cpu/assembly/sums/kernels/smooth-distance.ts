import { add, dot, least, most, mul, splat, sub } from '../../shared/lanes';
import { Call } from '../call';
import { Kernel } from '../kernel';
import { massSeries, TINY } from '../series';
import { radiusOf, word } from '../tree';

/** Terms this many times 1 / sharpness behind the nearest count as 0: products with them would be denormal. */
const FADED: f32 = 50;

/** In memory, because V8 would build each constant anew for every term. */
const CONSTANTS = memory.data<f32>([
  40,
  -FADED,
  1.44269504,
  12582912,
  0.0013276472,
  0.009675541,
  0.05550713,
  0.2402212,
  0.69314694,
  1,
]);

/** eˣ to within 3e-7. It is 0 below −`FADED`, and stops growing at 40. */
// @inline
function exponential(x: v128): v128 {
  const power = mul(least(x, word(CONSTANTS, 0)), word(CONSTANTS, 2));
  // Adding 1.5 × 2²³ rounds to a whole number, and leaves it in the low bits.
  const shifter = word(CONSTANTS, 3);
  const rounded = add(power, shifter);
  const rest = sub(power, sub(rounded, shifter));
  let series = add(mul(rest, word(CONSTANTS, 4)), word(CONSTANTS, 5));
  series = add(mul(series, rest), word(CONSTANTS, 6));
  series = add(mul(series, rest), word(CONSTANTS, 7));
  series = add(mul(series, rest), word(CONSTANTS, 8));
  series = add(mul(series, rest), word(CONSTANTS, 9));
  return v128.and(i32x4.add(series, i32x4.shl(rounded, 23)), f32x4.gt(x, word(CONSTANTS, 1)));
}

/** The true sum holds the nearest source in full, and no source more than in full. An estimate may stray outside that. */
function possible(call: Call, sum: f32): f32 {
  return sum > call.lightestMass ? min(sum, call.totalMass) : call.lightestMass;
}

/** Sums m exp(−sharpness (r − nearest)), which cannot underflow. */
export class SmoothDistance implements Kernel {
  parameter(call: Call): f32 {
    return call.parameter;
  }

  needsNearest(): bool {
    return true;
  }

  // @inline
  source(source: usize, x: v128, y: v128, z: v128, sharpness: v128, nearest: v128): v128 {
    const dx = sub(word(source, 0), x);
    const dy = sub(word(source, 1), y);
    const dz = sub(word(source, 2), z);
    return mul(word(source, 3), exponential(mul(sharpness, sub(nearest, f32x4.sqrt(dot(dx, dy, dz, dx, dy, dz))))));
  }

  // @inline
  series(node: usize, order: u32, x: v128, y: v128, z: v128, sharpness: v128, nearest: v128): v128 {
    const dx = sub(word(node, 0), x);
    const dy = sub(word(node, 1), y);
    const dz = sub(word(node, 2), z);
    const r = f32x4.sqrt(dot(dx, dy, dz, dx, dy, dz));
    const f = exponential(mul(sharpness, sub(nearest, r)));
    const steep = mul(sharpness, f);
    const inverse = f32x4.div(splat(1), add(r, splat(sqrt<f32>(TINY))));
    return massSeries(node, order, dx, dy, dz, inverse, f, f32x4.neg(steep), mul(sharpness, steep));
  }

  /** Nodes as near as the nearest source must be small against 1 / sharpness. Further ones fade, and may be larger. */
  // @inline
  clearance(node: usize, squaredDistance: v128, sharpness: v128, nearest: v128): v128 {
    const r = f32x4.sqrt(squaredDistance);
    const behind = most(splat(0), sub(sub(r, radiusOf(node)), nearest));
    const length = least(r, add(add(behind, behind), f32x4.div(splat(6), sharpness)));
    const faded = f32x4.gt(mul(sharpness, behind), splat(FADED));
    return v128.bitselect(splat(Infinity), mul(length, length), faded);
  }

  value(call: Call, sum: f32, nearest: f32): f32 {
    return f32(f64(nearest) - Math.log(possible(call, sum)) / f64(call.parameter));
  }

  slope(call: Call, sum: f32): f32 {
    return 1 / (call.parameter * possible(call, sum));
  }
}

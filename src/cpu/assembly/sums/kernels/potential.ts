import { add, dot, mul, splat, sub } from '../../shared/lanes';
import { Call } from '../call';
import { Kernel } from '../kernel';
import { massSeries, TINY } from '../series';
import { MOMENTS, word } from '../tree';

/** A term whose divisor is 0 is left out. */
// @inline
function over(mass: v128, softened: v128): v128 {
  return v128.and(f32x4.div(mass, softened), f32x4.gt(softened, splat(0)));
}

/** Sums m / (r + softening), and negates the sum. */
export class Potential implements Kernel {
  parameter(call: Call): f32 {
    return call.parameter;
  }

  needsNearest(): bool {
    return false;
  }

  // @inline
  source(source: usize, x: v128, y: v128, z: v128, softening: v128, _nearest: v128): v128 {
    const dx = sub(word(source, 0), x);
    const dy = sub(word(source, 1), y);
    const dz = sub(word(source, 2), z);
    return over(word(source, 3), add(f32x4.sqrt(dot(dx, dy, dz, dx, dy, dz)), softening));
  }

  // @inline
  series(node: usize, order: u32, x: v128, y: v128, z: v128, softening: v128, _nearest: v128): v128 {
    const dx = sub(word(node, 0), x);
    const dy = sub(word(node, 1), y);
    const dz = sub(word(node, 2), z);
    const squared = dot(dx, dy, dz, dx, dy, dz);
    if (order == 0) return over(word(node, MOMENTS), add(f32x4.sqrt(squared), softening));
    const r = f32x4.sqrt(add(squared, splat(TINY)));
    const softened = add(r, softening);
    const both = f32x4.div(splat(1), mul(r, softened));
    const f = mul(both, r);
    const square = mul(f, f);
    return massSeries(node, order, dx, dy, dz, mul(both, softened), f, f32x4.neg(square), mul(square, add(f, f)));
  }

  // @inline
  clearance(_node: usize, squaredDistance: v128, _softening: v128, _nearest: v128): v128 {
    return squaredDistance;
  }

  value(_call: Call, sum: f32, _nearest: f32): f32 {
    return -sum;
  }

  slope(_call: Call, _sum: f32): f32 {
    return 1;
  }
}

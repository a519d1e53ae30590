import { add, dot, mul, sub } from '../../shared/lanes';
import { Call } from '../call';
import { Kernel } from '../kernel';
import { dipoleSeries, linear, TINY } from '../series';
import { word } from '../tree';

export const OVER_FOUR_PI: f32 = 0.07957747;

/** The winding number of oriented points. */
export class Winding implements Kernel {
  parameter(call: Call): f32 {
    return call.parameter * call.parameter + TINY;
  }

  needsNearest(): bool {
    return false;
  }

  // @inline
  source(source: usize, x: v128, y: v128, z: v128, squaredSoftening: v128, _nearest: v128): v128 {
    const dx = sub(word(source, 0), x);
    const dy = sub(word(source, 1), y);
    const dz = sub(word(source, 2), z);
    const softened = add(dot(dx, dy, dz, dx, dy, dz), squaredSoftening);
    return f32x4.div(linear(source, 4, dx, dy, dz), mul(softened, f32x4.sqrt(softened)));
  }

  // @inline
  series(node: usize, order: u32, x: v128, y: v128, z: v128, squaredSoftening: v128, _nearest: v128): v128 {
    return dipoleSeries(node, order, x, y, z, squaredSoftening);
  }

  /** The series converges by the softened distance. */
  // @inline
  clearance(_node: usize, squaredDistance: v128, squaredSoftening: v128, _nearest: v128): v128 {
    return add(squaredDistance, squaredSoftening);
  }

  value(_call: Call, sum: f32, _nearest: f32): f32 {
    return sum * OVER_FOUR_PI;
  }

  slope(_call: Call, _sum: f32): f32 {
    return OVER_FOUR_PI;
  }
}

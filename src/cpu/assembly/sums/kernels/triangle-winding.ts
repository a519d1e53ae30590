import { add, angle, dot, mul, splat, sub } from '../../shared/lanes';
import { Call } from '../call';
import { Kernel } from '../kernel';
import { dipoleSeries, TINY } from '../series';
import { word } from '../tree';
import { OVER_FOUR_PI } from './winding';

/** The largest small tangent, and the series of 2 atan. In memory, because V8 would build each anew for every term. */
const SMALL_ANGLE = memory.data<f32>([0.2, -0.2857143, 0.4, -0.6666667]);

/** The winding number of triangles. */
export class TriangleWinding implements Kernel {
  parameter(_call: Call): f32 {
    return TINY;
  }

  needsNearest(): bool {
    return false;
  }

  /** Van Oosterom and Strackee's solid angle. A triangle in whose plane the query lies adds nothing. */
  // @inline
  source(source: usize, x: v128, y: v128, z: v128, _parameter: v128, _nearest: v128): v128 {
    const ax = sub(word(source, 0), x);
    const ay = sub(word(source, 1), y);
    const az = sub(word(source, 2), z);
    const above = dot(ax, ay, az, word(source, 3), word(source, 7), word(source, 11));
    const toA = f32x4.sqrt(dot(ax, ay, az, ax, ay, az));
    const bx = sub(word(source, 4), x);
    const by = sub(word(source, 5), y);
    const bz = sub(word(source, 6), z);
    const toB = f32x4.sqrt(dot(bx, by, bz, bx, by, bz));
    const overC = add(mul(toA, toB), dot(ax, ay, az, bx, by, bz));
    const cx = sub(word(source, 8), x);
    const cy = sub(word(source, 9), y);
    const cz = sub(word(source, 10), z);
    const toC = f32x4.sqrt(dot(cx, cy, cz, cx, cy, cz));
    const below = dot(overC, dot(bx, by, bz, cx, cy, cz), dot(cx, cy, cz, ax, ay, az), toC, toA, toB);
    const tangent = f32x4.div(above, below);
    // Most triangles look small from every lane, and four terms give their angle to within 6e-8.
    if (i32x4.all_true(f32x4.lt(f32x4.abs(above), mul(below, word(SMALL_ANGLE, 0))))) {
      const square = mul(tangent, tangent);
      const series = add(
        mul(add(mul(word(SMALL_ANGLE, 1), square), word(SMALL_ANGLE, 2)), square),
        word(SMALL_ANGLE, 3),
      );
      return add(add(tangent, tangent), mul(mul(tangent, square), series));
    }
    const half = v128.and(angle(above, below), f32x4.ne(above, splat(0)));
    return add(half, half);
  }

  // @inline
  series(node: usize, order: u32, x: v128, y: v128, z: v128, tiny: v128, _nearest: v128): v128 {
    return dipoleSeries(node, order, x, y, z, tiny);
  }

  // @inline
  clearance(_node: usize, squaredDistance: v128, _parameter: v128, _nearest: v128): v128 {
    return squaredDistance;
  }

  value(_call: Call, sum: f32, _nearest: f32): f32 {
    return sum * OVER_FOUR_PI;
  }

  slope(_call: Call, _sum: f32): f32 {
    return OVER_FOUR_PI;
  }
}

// Sums over paths of vertices, at four points. Lane 3 of a vertex is 1 where a path begins.
import { add, angle, dot, least, most, mul, splat, sub } from '../shared/lanes';
import { NUDGE, passesLeft, turn } from './crossing';

export const PI: f32 = 3.14159265;

// @inline
function sideOf(ax: f32, ay: f32, bx: f32, by: f32): i32 {
  return passesLeft(turn(ax, ay, bx, by), ax, ay, bx, by) ? 0 : 0x80000000;
}

/** Signed zeros that agree with `crossing`, for lanes where the f32 area came out as zero. */
function tieBreak(ax: v128, ay: v128, bx: v128, by: v128): v128 {
  return i32x4(
    sideOf(f32x4.extract_lane(ax, 0), f32x4.extract_lane(ay, 0), f32x4.extract_lane(bx, 0), f32x4.extract_lane(by, 0)),
    sideOf(f32x4.extract_lane(ax, 1), f32x4.extract_lane(ay, 1), f32x4.extract_lane(bx, 1), f32x4.extract_lane(by, 1)),
    sideOf(f32x4.extract_lane(ax, 2), f32x4.extract_lane(ay, 2), f32x4.extract_lane(bx, 2), f32x4.extract_lane(by, 2)),
    sideOf(f32x4.extract_lane(ax, 3), f32x4.extract_lane(ay, 3), f32x4.extract_lane(bx, 3), f32x4.extract_lane(by, 3)),
  );
}

/** The solid angle of the paths' curtain, over 4π. */
// @inline
export function edgeCurtain(from: usize, to: usize, x: v128, y: v128, z: v128): v128 {
  let sum = splat(0);
  let ax = sum;
  let ay = sum;
  let liftA = sum;
  for (let at = from; at < to; at += 16) {
    const bx = add(sub(v128.load32_splat(at), x), splat(NUDGE));
    const by = sub(v128.load32_splat(at, 4), y);
    const bz = sub(v128.load32_splat(at, 8), z);
    const flat = add(mul(bx, bx), mul(by, by));
    // lift = |b| + b.z, in a form that does not cancel below the point.
    const outer = add(f32x4.sqrt(add(flat, mul(bz, bz))), f32x4.abs(bz));
    const liftB = v128.bitselect(f32x4.div(flat, outer), outer, i32x4.shr_s(bz, 31));
    if (!load<i32>(at, 12)) {
      // Half the solid angle of the triangle a, b, +∞z is atan2(area, below).
      const area = sub(mul(ax, by), mul(ay, bx));
      const below = dot(ax, ay, liftA, bx, by, liftB);
      if (i32x4.all_true(f32x4.lt(mul(f32x4.abs(area), splat(10)), below))) {
        const ratio = f32x4.div(area, below);
        const square = mul(ratio, ratio);
        sum = add(sum, add(ratio, mul(mul(ratio, square), add(mul(square, splat(0.1982)), splat(-0.333329)))));
      } else {
        const tied = f32x4.eq(area, splat(0));
        sum = add(sum, angle(v128.any_true(tied) ? v128.bitselect(tieBreak(ax, ay, bx, by), area, tied) : area, below));
      }
    }
    ax = bx;
    ay = by;
    liftA = liftB;
  }
  return mul(sum, splat(1 / (2 * PI)));
}

/** At most how much the winding number changes within `radius` of four points, whole steps aside: |∇w| ≤ ∮ dl / 4πr². */
// @inline
export function edgeVariation(from: usize, to: usize, x: v128, y: v128, z: v128, radius: f32): v128 {
  let sum = splat(0);
  for (let at = from + 16; at < to; at += 16) {
    if (load<i32>(at, 12)) continue;
    const ax = v128.load32_splat(at - 16);
    const ay = v128.load32_splat(at - 12);
    const az = v128.load32_splat(at - 8);
    const ex = sub(v128.load32_splat(at), ax);
    const ey = sub(v128.load32_splat(at, 4), ay);
    const ez = sub(v128.load32_splat(at, 8), az);
    const square = most(dot(ex, ey, ez, ex, ey, ez), splat(1e-30));
    const px = sub(x, ax);
    const py = sub(y, ay);
    const pz = sub(z, az);
    const along = least(most(f32x4.div(dot(px, py, pz, ex, ey, ez), square), splat(0)), splat(1));
    const gx = sub(px, mul(along, ex));
    const gy = sub(py, mul(along, ey));
    const gz = sub(pz, mul(along, ez));
    const gap = most(f32x4.sqrt(dot(gx, gy, gz, gx, gy, gz)), splat(radius * 1.0001));
    // An edge's integral is at most its length / gap², and at most π / gap; the gap shrinks on the way out.
    sum = add(sum, f32x4.div(least(f32x4.sqrt(square), mul(gap, splat(PI))), mul(gap, sub(gap, splat(radius)))));
  }
  return mul(sum, splat(radius / (4 * PI)));
}

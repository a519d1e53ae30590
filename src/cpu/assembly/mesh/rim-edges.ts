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

/** Constants in memory stay in registers through a loop. V8 builds a literal anew in each round. */
const CONSTANTS = memory.data<f32>([NUDGE, 1e-37, -0.0]);
/** A product of this many factors, each at least 1/√2 in size, cannot underflow. */
const FACTORS = 128;

/**
 * Half the solid angle of the triangle a, b, +∞z is the argument of below + i · area. Arguments add when complex numbers
 * multiply, so there is one atan2 for many edges, and a count of the times that the product passed −1. This is the hot
 * loop of an open mesh, and has no branch on the points. `careful` settles ties as `crossing` does; without it, a tie
 * gives NaN.
 */
// @inline
function halfAngles(from: usize, to: usize, x: v128, y: v128, z: v128, careful: bool): v128 {
  const nudge = v128.load32_splat(CONSTANTS);
  const tiny = v128.load32_splat(CONSTANTS, 4);
  const magnitude = v128.not(v128.load32_splat(CONSTANTS, 8));
  let real = splat(1);
  let imaginary = splat(0);
  let turns = splat(0);
  let leastArea = real;
  let ax = turns;
  let ay = turns;
  let liftA = turns;
  for (let at = from; at < to; at += 16) {
    const bx = add(sub(v128.load32_splat(at), x), nudge);
    const by = sub(v128.load32_splat(at, 4), y);
    const bz = sub(v128.load32_splat(at, 8), z);
    const flat = add(mul(bx, bx), mul(by, by));
    // lift = |b| + b.z, in a form that does not cancel below the point.
    const height = v128.and(bz, magnitude);
    const liftB = add(f32x4.div(flat, add(f32x4.sqrt(add(flat, mul(bz, bz))), height)), add(bz, height));
    if (at > from && !load<i32>(at, 12)) {
      let area = sub(mul(ax, by), mul(ay, bx));
      let below = dot(ax, ay, liftA, bx, by, liftB);
      const size = v128.and(area, magnitude);
      if (careful) area = v128.bitselect(tieBreak(ax, ay, bx, by), area, f32x4.eq(area, splat(0)));
      else leastArea = least(leastArea, size);
      const norm = add(add(size, v128.and(below, magnitude)), tiny);
      area = f32x4.div(area, norm);
      below = f32x4.div(below, norm);
      const next = add(mul(real, area), mul(imaginary, below));
      const passed = i32x4.shr_s(v128.and(v128.xor(next, area), v128.xor(next, imaginary)), 31);
      // Where it passed, it turned the way of the factor.
      turns = i32x4.sub(turns, i32x4.sub(v128.xor(passed, i32x4.shr_s(area, 31)), i32x4.shr_s(area, 31)));
      real = sub(mul(real, below), mul(imaginary, area));
      imaginary = next;
    }
    ax = bx;
    ay = by;
    liftA = liftB;
  }
  const sum = add(mul(angle(imaginary, real), splat(1 / (2 * PI))), f32x4.convert_i32x4_s(turns));
  return v128.or(sum, f32x4.eq(leastArea, splat(0)));
}

function withTies(from: usize, to: usize, x: v128, y: v128, z: v128): v128 {
  return halfAngles(from, to, x, y, z, true);
}

/** The solid angle of the paths' curtain, over 4π. */
export function edgeCurtain(from: usize, to: usize, x: v128, y: v128, z: v128): v128 {
  let sum = splat(0);
  for (let start = from; start + 16 < to; start += FACTORS << 4) {
    const end = min(start + ((FACTORS + 1) << 4), to);
    const part = halfAngles(start, end, x, y, z, false);
    sum = add(sum, i32x4.all_true(f32x4.eq(part, part)) ? part : withTies(start, end, x, y, z));
  }
  return sum;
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

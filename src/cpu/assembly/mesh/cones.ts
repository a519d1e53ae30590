// The directions in which a place can lie from a vertex that is its nearest point, or from the edges there.
//
// Where the faces close around the vertex and their normals fit in one hemisphere, the surface is the graph of a function, and
// such a direction is ± a mean of those normals, at unit length. A cone is a box that holds all of these: two v128, low and high.
// While normals are gathered, lane 3 of the low corner adds up the edges that leave and arrive, and is 0 if they close.
import { least, most, mul, splat, sub } from '../shared/lanes';
import { corner, dot3, normalOf } from './vertices';

export const CONE_BYTES = 32;
/** Far more than rounding can turn a normal. */
const SLACK: f32 = 0.002;

export function clearCones(first: i32, count: i32, cones: usize): void {
  for (let at = cones + first * CONE_BYTES; at < cones + count * CONE_BYTES; at += CONE_BYTES) {
    v128.store(at, f32x4(1, 1, 1, 0));
    v128.store(at, f32x4(-1, -1, -1, 0), 16);
  }
}

/** Sums of these tell different sets of vertices apart. */
// @inline
function scrambled(vertex: u32): u32 {
  const mixed = (vertex + 1) * 0x9e3779b1;
  return (mixed ^ (mixed >>> 15)) * 0x85ebca6b;
}

// @inline
function widen(cone: usize, low: v128, high: v128, balance: u32): void {
  const sum = load<u32>(cone, 12) + balance;
  v128.store(cone, i32x4.replace_lane(least(i32x4.replace_lane(v128.load(cone), 3, 0), low), 3, sum));
  v128.store(cone, most(v128.load(cone, 16), high), 16);
}

export function gatherNormals(vertices: usize, triangles: usize, first: i32, count: i32, cones: usize): void {
  for (let triangle = triangles + first * 12; triangle < triangles + count * 12; triangle += 12) {
    const normal = normalOf(
      corner(vertices, triangle, 0),
      corner(vertices, triangle, 1),
      corner(vertices, triangle, 2),
    );
    const spread = dot3(normal, normal) < 0.5 ? f32x4(1, 1, 1, 0) : f32x4(SLACK, SLACK, SLACK, 0);
    const low = sub(normal, spread),
      high = f32x4.add(normal, spread);
    const a = load<u32>(triangle),
      b = load<u32>(triangle, 4),
      c = load<u32>(triangle, 8);
    widen(cones + a * CONE_BYTES, low, high, scrambled(b) - scrambled(c));
    widen(cones + b * CONE_BYTES, low, high, scrambled(c) - scrambled(a));
    widen(cones + c * CONE_BYTES, low, high, scrambled(a) - scrambled(b));
  }
}

export function closeCones(first: i32, count: i32, cones: usize): void {
  const all = f32x4(1, 1, 1, 0);
  for (let at = cones + first * CONE_BYTES; at < cones + count * CONE_BYTES; at += CONE_BYTES) {
    const low = i32x4.replace_lane(v128.load(at), 3, 0),
      high = v128.load(at, 16);
    // Unit vectors within r of some point have means at least √(1 − r²) long.
    const shortest: f32 = 1 - dot3(sub(high, low), sub(high, low)) / 4;
    const isBounded = load<u32>(at, 12) == 0 && shortest > 0.1;
    const stretch = splat(isBounded ? 1 / sqrt(shortest) : 1);
    v128.store(at, isBounded ? most(least(low, mul(low, stretch)), f32x4.neg(all)) : f32x4.neg(all));
    v128.store(at, isBounded ? least(most(high, mul(high, stretch)), all) : all, 16);
  }
}

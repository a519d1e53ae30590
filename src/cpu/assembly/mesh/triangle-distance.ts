// The distance to a triangle, from seven linear functions of the point: its height over the plane, and for each edge how
// far it lies along the edge (from its middle) and outward of it. Edge 0 is the longest.
//
// A triangle's frame is eight v128: the x, y, z and constant of `along`, then those of `outward`. Lanes 0 to 2 are the
// edges. Lane 3 of `along` is the height, and lane 3 of outward's x, y and z are the edges' half lengths.
import { add, dot, least, most, mul, splat, sub } from '../shared/lanes';
import { across, dot3, normalOf, unit, xOf, yOf, zOf } from './vertices';

export const FRAME_BYTES = 128;
export const OUTWARD = 64;

// @inline
function lanesOf(a: v128, b: v128, c: v128, axis: i32): v128 {
  if (axis == 0) return v128.shuffle<f32>(v128.shuffle<f32>(a, b, 0, 4, 0, 0), c, 0, 1, 4, 4);
  if (axis == 1) return v128.shuffle<f32>(v128.shuffle<f32>(a, b, 1, 5, 0, 0), c, 0, 1, 5, 5);
  return v128.shuffle<f32>(v128.shuffle<f32>(a, b, 2, 6, 0, 0), c, 0, 1, 6, 6);
}

/** Writes the frame of a triangle, which may be collapsed, for points that are measured from `origin`. */
export function writeFrame(frame: usize, p: v128, q: v128, r: v128, origin: v128): void {
  const pq = dot3(sub(q, p), sub(q, p));
  const qr = dot3(sub(r, q), sub(r, q));
  const rp = dot3(sub(p, r), sub(p, r));
  const first = i32x4.splat(-(<i32>(pq >= qr) & <i32>(pq >= rp)));
  const second = i32x4.splat(-(<i32>(qr >= rp)));
  const a = v128.bitselect(p, v128.bitselect(q, r, second), first);
  const b = v128.bitselect(q, v128.bitselect(r, p, second), first);
  const c = v128.bitselect(r, v128.bitselect(p, q, second), first);

  const longest = dot3(sub(b, a), sub(b, a)) > 1e-30 ? unit(sub(b, a)) : f32x4(1, 0, 0, 0);
  let normal = normalOf(a, b, c);
  if (dot3(normal, normal) < 0.5) normal = across(longest);
  const nx = splat(xOf(normal));
  const ny = splat(yOf(normal));
  const nz = splat(zOf(normal));

  const startX = lanesOf(a, b, c, 0);
  const startY = lanesOf(a, b, c, 1);
  const startZ = lanesOf(a, b, c, 2);
  const ex = sub(lanesOf(b, c, a, 0), startX);
  const ey = sub(lanesOf(b, c, a, 1), startY);
  const ez = sub(lanesOf(b, c, a, 2), startZ);
  const length = f32x4.sqrt(dot(ex, ey, ez, ex, ey, ez));
  const real = f32x4.gt(length, splat(1e-15));
  const shrink = f32x4.div(splat(1), length);
  const tx = v128.shuffle<f32>(v128.bitselect(mul(ex, shrink), splat(xOf(longest)), real), nx, 0, 1, 2, 4);
  const ty = v128.shuffle<f32>(v128.bitselect(mul(ey, shrink), splat(yOf(longest)), real), ny, 0, 1, 2, 4);
  const tz = v128.shuffle<f32>(v128.bitselect(mul(ez, shrink), splat(zOf(longest)), real), nz, 0, 1, 2, 4);
  const sx = sub(mul(ty, nz), mul(tz, ny));
  const sy = sub(mul(tz, nx), mul(tx, nz));
  const sz = sub(mul(tx, ny), mul(ty, nx));

  const half = mul(length, f32x4(0.5, 0.5, 0.5, 0));
  const ox = sub(splat(xOf(origin)), startX);
  const oy = sub(splat(yOf(origin)), startY);
  const oz = sub(splat(zOf(origin)), startZ);
  v128.store(frame, tx);
  v128.store(frame, ty, 16);
  v128.store(frame, tz, 32);
  v128.store(frame, sub(dot(ox, oy, oz, tx, ty, tz), half), 48);
  v128.store(frame, v128.shuffle<f32>(sx, half, 0, 1, 2, 4), OUTWARD);
  v128.store(frame, v128.shuffle<f32>(sy, half, 0, 1, 2, 5), OUTWARD + 16);
  v128.store(frame, v128.shuffle<f32>(sz, half, 0, 1, 2, 6), OUTWARD + 32);
  v128.store(frame, dot(ox, oy, oz, sx, sy, sz), OUTWARD + 48);
}

/** One linear function at four points. `at` is the address of its x coefficient. */
// @inline
export function linear(at: usize, x: v128, y: v128, z: v128): v128 {
  return add(
    dot(v128.load32_splat(at), v128.load32_splat(at, 16), v128.load32_splat(at, 32), x, y, z),
    v128.load32_splat(at, 48),
  );
}

// @inline
export function halfLength(frame: usize, edge: i32): v128 {
  return v128.load32_splat(frame + (edge << 4), OUTWARD + 12);
}

// @inline
function toEdge(beyond: v128, outward: v128): v128 {
  const past = most(beyond, splat(0));
  return add(mul(past, past), mul(outward, outward));
}

// @inline
export function squaredDistance(
  height: v128,
  along0: v128,
  along1: v128,
  along2: v128,
  out0: v128,
  out1: v128,
  out2: v128,
  half0: v128,
  half1: v128,
  half2: v128,
): v128 {
  const beyond0 = sub(f32x4.abs(along0), half0);
  const toEdges = least(
    least(toEdge(beyond0, out0), toEdge(sub(f32x4.abs(along1), half1), out1)),
    toEdge(sub(f32x4.abs(along2), half2), out2),
  );
  // The last test keeps rounding from finding an inside along the line through a sliver.
  const within = i32x4.shr_s(v128.and(v128.and(out0, out1), v128.and(out2, beyond0)), 31);
  return add(mul(height, height), v128.andnot(toEdges, within));
}

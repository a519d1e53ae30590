// Triangles that points are projected on: a mesh, or the pieces of it that can be seen.
import { FRAME_BYTES } from '../mesh/triangle-distance';
import { xOf, yOf, zOf } from '../mesh/vertices';
import { splat } from '../shared/lanes';

/** Offsets into a target's record. */
export const NODES = 0;
export const FRAMES = 4;
const NUMBERS = 8;
export const COUNT = 12;
export const FIRST_LEAF = 16;
export const POSITIONS = 20;
export const TRIANGLES = 24;
export const RANKS = 28;
/** For pieces: where each lies on its face, and the table of signposts. */
export const ORIGINS = 32;
export const SIGNPOSTS = 36;
/** The tree's nodes in fours, as `groupNodes` lays them out. */
export const GROUPS = 40;

/** The number of the triangle that has this frame in the tree. */
// @inline
export function triangleOf(target: usize, frame: usize): u32 {
  return load<u32>(load<usize>(target, NUMBERS) + (((frame - load<usize>(target, FRAMES)) / FRAME_BYTES) << 2));
}

// @inline
export function rankOf(target: usize, frame: usize): i32 {
  return load<i32>(load<usize>(target, RANKS) + (triangleOf(target, frame) << 2));
}

/** Corners are counted through all triangles. */
// @inline
export function cornerOf(positions: usize, triangles: usize, corner: u32): v128 {
  return v128.and(v128.load(positions + load<usize>(triangles + (corner << 2)) * 12), i32x4(-1, -1, -1, 0));
}

/** In float64, where a sliver's products still differ. */
// @inline
export function exactDot(a: v128, b: v128): f64 {
  return <f64>xOf(a) * xOf(b) + <f64>yOf(a) * yOf(b) + <f64>zOf(a) * zOf(b);
}

/** Clamps to 0..1, and takes NaN for 0. */
// @inline
export function within(share: f64): f64 {
  return share > 0 ? (share < 1 ? share : 1) : 0;
}

/** In lanes 0 and 1, the shares of a triangle's second and third corner at its nearest place to a point. It may be collapsed. */
// @inline
export function nearestShares(target: usize, triangle: u32, point: v128): v128 {
  const positions = load<usize>(target, POSITIONS);
  const triangles = load<usize>(target, TRIANGLES);
  const first = cornerOf(positions, triangles, 3 * triangle);
  const e = f32x4.sub(cornerOf(positions, triangles, 3 * triangle + 1), first);
  const f = f32x4.sub(cornerOf(positions, triangles, 3 * triangle + 2), first);
  const q = f32x4.sub(point, first);
  const ee = exactDot(e, e);
  const ef = exactDot(e, f);
  const ff = exactDot(f, f);
  const eq = exactDot(e, q);
  const fq = exactDot(f, q);
  const scale = 1 / (ee * ff - ef * ef);
  const u = (ff * eq - ef * fq) * scale;
  const v = (ee * fq - ef * eq) * scale;
  if (u >= 0 && v >= 0 && u + v <= 1) return f32x4(<f32>u, <f32>v, 0, 0);
  // The nearest place on each side, and its squared distance less that of the first corner.
  const onE = within(eq / ee);
  const onF = within(fq / ff);
  const onThird = within((fq - eq + ee - ef) / (ee - 2 * ef + ff));
  const toE = onE * (onE * ee - 2 * eq);
  const toF = onF * (onF * ff - 2 * fq);
  const rest = 1 - onThird;
  const toThird = rest * (rest * ee + 2 * onThird * ef - 2 * eq) + onThird * (onThird * ff - 2 * fq);
  if (toE <= toF && toE <= toThird) return f32x4(<f32>onE, 0, 0, 0);
  return toF <= toThird ? f32x4(0, <f32>onF, 0, 0) : f32x4(<f32>rest, <f32>onThird, 0, 0);
}

/** What is `a`, `b` and `c` at a triangle's corners, at these shares. */
// @inline
export function blend(a: v128, b: v128, c: v128, shares: v128): v128 {
  const second = f32x4.mul(f32x4.sub(b, a), splat(xOf(shares)));
  return f32x4.add(f32x4.add(a, second), f32x4.mul(f32x4.sub(c, a), splat(yOf(shares))));
}

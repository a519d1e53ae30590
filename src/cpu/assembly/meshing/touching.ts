// Whether two triangles touch anywhere but at the corners and the side that they share. It is worked out in float64 from
// positions that are exact, and errs towards yes.
import { sub } from '../shared/lanes';
import { positionOf } from './half-edges';
import { cross, inner, unit } from './vectors';

/** Triangles that come nearer than this, in voxels, touch. */
const MARGIN = 1e-4;
/** Two triangles on one side touch if they are folded to within 2°. */
const FOLDED: f32 = -0.9994;

/** The part of a segment that is left, from 0 to 1. */
let enters: f64 = 0;
let leaves: f64 = 1;

// @inline
function xOf(v: v128): f64 {
  return <f64>f32x4.extract_lane(v, 0);
}
// @inline
function yOf(v: v128): f64 {
  return <f64>f32x4.extract_lane(v, 1);
}
// @inline
function zOf(v: v128): f64 {
  return <f64>f32x4.extract_lane(v, 2);
}

/** Keeps the part of the segment where a height that runs from `start` to `end` is within the margin or below. */
// @inline
function clip(start: f64, end: f64): bool {
  if (start > MARGIN && end > MARGIN) return false;
  if (start > MARGIN) enters = max(enters, (start - MARGIN) / (start - end));
  else if (end > MARGIN) leaves = min(leaves, (MARGIN - start) / (end - start));
  return enters <= leaves;
}

/** Clips by the wall that stands on the side from a to b of a triangle with this unit normal. */
function clipBySide(a: v128, b: v128, x: f64, y: f64, z: f64, p: v128, q: v128): bool {
  const side = sub(b, a);
  const outX = yOf(side) * z - zOf(side) * y;
  const outY = zOf(side) * x - xOf(side) * z;
  const outZ = xOf(side) * y - yOf(side) * x;
  const scale = 1 / sqrt(outX * outX + outY * outY + outZ * outZ + 1e-60);
  const start = sub(p, a);
  const end = sub(q, a);
  return clip(
    scale * (outX * xOf(start) + outY * yOf(start) + outZ * zOf(start)),
    scale * (outX * xOf(end) + outY * yOf(end) + outZ * zOf(end)),
  );
}

/** Whether the first `sides` sides of p, q, r touch the triangle a, b, c. */
function sidesTouch(a: v128, b: v128, c: v128, p: v128, q: v128, r: v128, sides: i32): bool {
  const e = sub(b, a);
  const f = sub(c, a);
  let x = yOf(e) * zOf(f) - zOf(e) * yOf(f);
  let y = zOf(e) * xOf(f) - xOf(e) * zOf(f);
  let z = xOf(e) * yOf(f) - yOf(e) * xOf(f);
  const scale = 1 / sqrt(x * x + y * y + z * z + 1e-60);
  x *= scale;
  y *= scale;
  z *= scale;
  for (let side = 0; side < sides; side++) {
    const from = sub(p, a);
    const to = sub(q, a);
    const start = x * xOf(from) + y * yOf(from) + z * zOf(from);
    const end = x * xOf(to) + y * yOf(to) + z * zOf(to);
    enters = 0;
    leaves = 1;
    if (
      clip(start, end) &&
      clip(-start, -end) &&
      clipBySide(a, b, x, y, z, p, q) &&
      clipBySide(b, c, x, y, z, p, q) &&
      clipBySide(c, a, x, y, z, p, q)
    )
      return true;
    const first = p;
    p = q;
    q = r;
    r = first;
  }
  return false;
}

// @inline
function isAmong(vertex: i32, a: i32, b: i32, c: i32): bool {
  return <bool>(<i32>(vertex === a) | <i32>(vertex === b) | <i32>(vertex === c));
}

export function trianglesTouch(a: i32, b: i32, c: i32, p: i32, q: i32, r: i32): bool {
  const shared = <i32>isAmong(a, p, q, r) + <i32>isAmong(b, p, q, r) + <i32>isAmong(c, p, q, r);
  if (shared === 3) return true;
  // Turn both until their last corner is the one that is unlike the others.
  while (shared > 0 && isAmong(c, p, q, r) !== (shared === 1)) {
    const first = a;
    a = b;
    b = c;
    c = first;
  }
  while (shared > 0 && isAmong(r, a, b, c) !== (shared === 1)) {
    const first = p;
    p = q;
    q = r;
    r = first;
  }
  const atA = positionOf(a);
  const atB = positionOf(b);
  const atC = positionOf(c);
  const atR = positionOf(r);
  if (shared === 2) {
    const side = sub(atB, atA);
    return inner(unit(cross(side, sub(atC, atA))), unit(cross(sub(atR, atA), side))) < FOLDED;
  }
  const sides = shared === 1 ? 1 : 3;
  const atP = positionOf(p);
  const atQ = positionOf(q);
  return sidesTouch(atA, atB, atC, atP, atQ, atR, sides) || sidesTouch(atP, atQ, atR, atA, atB, atC, sides);
}

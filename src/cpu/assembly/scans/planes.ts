import { dot3, xOf, yOf, zOf } from '../mesh/vertices';
import { add, mul, splat, sub } from '../shared/lanes';
import { CHUNK, NEIGHBOURS, neighbourOf, storeVector, vectorAt } from './tree';

/** Whether a point lies on a line is judged by this many neighbours. */
const LINE_NEIGHBOURS = 10;

/** (y, z, x): a vector times this gives the products xy, yz and zx. */
// @inline
function rolled(vector: v128): v128 {
  return v128.shuffle<f32>(vector, vector, 1, 2, 0, 3);
}

/** The sum of the 2 × 2 minors of a symmetric matrix, over its trace squared: 0 for a line and ¼ for a disc. */
// @inline
function breadthOf(squares: v128, products: v128): f32 {
  const trace = xOf(squares) + yOf(squares) + zOf(squares);
  return (dot3(squares, rolled(squares)) - dot3(products, products)) / (trace * trace + 1e-30);
}

/** Writes the eigenvector of the least eigenvalue, and returns that value's share of the trace. */
function leastAxis(squares: v128, products: v128, normals: usize, point: u32): f32 {
  const scale = 1 / (<f64>xOf(squares) + yOf(squares) + zOf(squares) + 1e-30);
  let xx = xOf(squares) * scale;
  let yy = yOf(squares) * scale;
  let zz = zOf(squares) * scale;
  const xy = xOf(products) * scale;
  const yz = yOf(products) * scale;
  const xz = zOf(products) * scale;
  // Newton's method from 0 climbs to the least root of λ³ − λ² + minors λ − determinant.
  const minors = xx * yy + xx * zz + yy * zz - xy * xy - xz * xz - yz * yz;
  const determinant = xx * (yy * zz - yz * yz) - xy * (xy * zz - yz * xz) + xz * (xy * yz - yy * xz);
  let root: f64 = 0;
  for (let step = 0; step < 6; step++) {
    const slope = (3 * root - 2) * root + minors;
    if (slope > 1e-6) root -= (((root - 1) * root + minors) * root - determinant) / slope;
  }
  xx -= root;
  yy -= root;
  zz -= root;
  // Every column of the adjugate is a multiple of the eigenvector; the one with the largest diagonal is the surest.
  const ax = yy * zz - yz * yz;
  const ay = xx * zz - xz * xz;
  const az = xx * yy - xy * xy;
  const column = ax >= ay && ax >= az ? 0 : ay >= az ? 1 : 2;
  const x = column == 0 ? ax : column == 1 ? xz * yz - xy * zz : xy * yz - xz * yy;
  const y = column == 1 ? ay : column == 0 ? xz * yz - xy * zz : xy * xz - xx * yz;
  const z = column == 2 ? az : column == 0 ? xy * yz - xz * yy : xy * xz - xx * yz;
  const length = sqrt<f64>(x * x + y * y + z * z);
  const normal = f32x4(<f32>(x / length), <f32>(y / length), <f32>(z / length), 0);
  storeVector(normals, point, length > 0 ? normal : f32x4(0, 0, 1, 0));
  return <f32>max<f64>(root, 0);
}

export function fitPlanes(
  chunk: i32,
  _thread: i32,
  points: usize,
  count: i32,
  neighbours: usize,
  radii: usize,
  normals: usize,
  roughness: usize,
  breadths: usize,
): void {
  for (let point = chunk * CHUNK; point < min((chunk + 1) * CHUNK, count); point++) {
    const place = vectorAt(points, point);
    const scale = splat(1 / max<f32>(load<f32>(radii + (point << 2)), 1e-12));
    let sum = splat(0);
    let squares = sum;
    let products = sum;
    for (let rank = 0; rank < NEIGHBOURS; rank++) {
      const step = mul(sub(vectorAt(points, neighbourOf(neighbours, point, rank)), place), scale);
      sum = add(sum, step);
      squares = add(squares, mul(step, step));
      products = add(products, mul(step, rolled(step)));
      if (rank != LINE_NEIGHBOURS - 1 && rank != NEIGHBOURS - 1) continue;
      const mean = mul(sum, splat(1 / <f32>(rank + 2)));
      const centredSquares = sub(squares, mul(sum, mean));
      const centredProducts = sub(products, mul(sum, rolled(mean)));
      if (rank < NEIGHBOURS - 1) store<f32>(breadths + (point << 2), breadthOf(centredSquares, centredProducts));
      else store<f32>(roughness + (point << 2), leastAxis(centredSquares, centredProducts, normals, point));
    }
  }
}

/**
 * On a circular arc, one normal is the other's mirror image in the plane between them (Xie, McDonnell and Qin, 2004),
 * which also holds around a sharp edge and straight across a thin wall. Neighbours off the tangent plane count less,
 * since they may be on another sheet.
 */
export function compareNormals(
  chunk: i32,
  _thread: i32,
  points: usize,
  count: i32,
  neighbours: usize,
  radii: usize,
  normals: usize,
  agreements: usize,
): void {
  for (let point = chunk * CHUNK; point < min((chunk + 1) * CHUNK, count); point++) {
    const place = vectorAt(points, point);
    const normal = vectorAt(normals, point);
    const radius = load<f32>(radii + (point << 2));
    const penalty: f32 = 12 / (radius * radius + 1e-30);
    for (let rank = 0; rank < NEIGHBOURS; rank++) {
      const other = neighbourOf(neighbours, point, rank);
      const step = sub(vectorAt(points, other), place);
      const otherNormal = vectorAt(normals, other);
      const own = dot3(step, normal);
      const its = dot3(step, otherNormal);
      const mirrored = dot3(normal, otherNormal) - (2 * own * its) / (dot3(step, step) + 1e-30);
      const agreement: f32 = (127 * mirrored) / (1 + penalty * (own * own + its * its));
      store<i8>(agreements + point * NEIGHBOURS + rank, <i32>agreement);
    }
  }
}

// The far fields of src/summation/tree/layout.ts.
import { add, dot, mul, splat, sub } from '../shared/lanes';
import { MOMENTS, word } from './tree';

/** Added to squared distances: it keeps a query on top of a source or a centre finite. */
export const TINY: f32 = 1e-18;

// @inline
export function linear(record: usize, at: usize, x: v128, y: v128, z: v128): v128 {
  return dot(word(record, at), word(record, at + 1), word(record, at + 2), x, y, z);
}

// @inline
function pair(node: usize, at: usize, y: v128, z: v128): v128 {
  return add(mul(word(node, at), y), mul(word(node, at + 1), z));
}

// @inline
function quadratic(node: usize, at: usize, x: v128, y: v128, z: v128): v128 {
  return dot(x, y, z, linear(node, at, x, y, z), pair(node, at + 3, y, z), mul(word(node, at + 5), z));
}

/** For a kernel f(r) over masses, from 1/r and the kernel's value, slope f′ and curve f″ at the centre. */
// @inline
export function massSeries(
  node: usize,
  order: u32,
  x: v128,
  y: v128,
  z: v128,
  inverse: v128,
  f: v128,
  slope: v128,
  curve: v128,
): v128 {
  const aggregate = mul(word(node, MOMENTS), f);
  if (order == 0) return aggregate;
  const first = linear(node, MOMENTS + 1, x, y, z);
  const across = mul(slope, inverse);
  if (order == 1) return add(aggregate, mul(first, across));
  // In this order of products, no power of 1/r overflows.
  const along = mul(quadratic(node, MOMENTS + 5, x, y, z), mul(inverse, inverse));
  return add(aggregate, add(mul(add(first, word(node, MOMENTS + 4)), across), mul(along, sub(curve, across))));
}

/** 4π times the winding number of a node's dipoles or triangles. */
// @inline
export function dipoleSeries(node: usize, order: u32, qx: v128, qy: v128, qz: v128, squaredSoftening: v128): v128 {
  const x = sub(word(node, 0), qx);
  const y = sub(word(node, 1), qy);
  const z = sub(word(node, 2), qz);
  const squared = add(dot(x, y, z, x, y, z), squaredSoftening);
  const overCube = linear(node, MOMENTS, x, y, z);
  if (order == 0) return f32x4.div(overCube, mul(squared, f32x4.sqrt(squared)));
  const inverse = f32x4.div(splat(1), squared);
  let overFifth = quadratic(node, MOMENTS + 4, x, y, z);
  if (order == 2) {
    // C(d) = x · (a quadratic form) + y² · (a pair) + z² · (a pair)
    const withX = mul(x, quadratic(node, MOMENTS + 13, x, y, z));
    const withoutX = add(
      mul(mul(y, y), pair(node, MOMENTS + 19, y, z)),
      mul(mul(z, z), pair(node, MOMENTS + 21, y, z)),
    );
    overFifth = add(add(overFifth, linear(node, MOMENTS + 10, x, y, z)), mul(add(withX, withoutX), inverse));
  }
  const sum = add(add(overCube, word(node, MOMENTS + 3)), mul(overFifth, inverse));
  return mul(sum, mul(inverse, f32x4.sqrt(inverse)));
}

// A vertex is a v128 of x, y, z and 0. A triangle is three u32 vertex numbers.
import { add, least, most, mul } from '../shared/lanes';

// @inline
export function corner(vertices: usize, triangle: usize, which: i32): v128 {
  return v128.load(vertices + (load<usize>(triangle + (which << 2)) << 4));
}

// @inline
export function xOf(vector: v128): f32 {
  return f32x4.extract_lane(vector, 0);
}

// @inline
export function yOf(vector: v128): f32 {
  return f32x4.extract_lane(vector, 1);
}

// @inline
export function zOf(vector: v128): f32 {
  return f32x4.extract_lane(vector, 2);
}

// @inline
export function lowest(a: v128, b: v128, c: v128): v128 {
  return least(least(a, b), c);
}

// @inline
export function highest(a: v128, b: v128, c: v128): v128 {
  return most(most(a, b), c);
}

// @inline
export function dot3(a: v128, b: v128): f32 {
  const product = mul(a, b);
  return xOf(product) + yOf(product) + zOf(product);
}

/** Three columns times a vector. */
// @inline
export function combine(columnX: v128, columnY: v128, columnZ: v128, by: v128): v128 {
  const x = mul(columnX, v128.shuffle<f32>(by, by, 0, 0, 0, 0));
  const y = mul(columnY, v128.shuffle<f32>(by, by, 1, 1, 1, 1));
  return add(add(x, y), mul(columnZ, v128.shuffle<f32>(by, by, 2, 2, 2, 2)));
}

// @inline
function row(matrix: usize, x: f64, y: f64, z: f64): f32 {
  return <f32>(load<f64>(matrix) * x + load<f64>(matrix, 8) * y + load<f64>(matrix, 16) * z + load<f64>(matrix, 24));
}

/** Applies three rows of four f64 to a packed x, y, z. */
// @inline
function transformed(matrix: usize, point: usize): v128 {
  const x = <f64>load<f32>(point);
  const y = <f64>load<f32>(point, 4);
  const z = <f64>load<f32>(point, 8);
  return f32x4(row(matrix, x, y, z), row(matrix + 32, x, y, z), row(matrix + 64, x, y, z), 0);
}

export function transformVertices(points: usize, count: i32, matrix: usize, vertices: usize): void {
  for (let i = 0; i < count; i++) v128.store(vertices + (i << 4), transformed(matrix, points + i * 12));
}

/** Packed points as vertices in a grid's voxels, on multiples of `quantum`. See `placeLattice` in src/cpu/mesh/placed.ts. */
export function snapVertices(
  points: usize,
  first: i32,
  count: i32,
  lattice: usize,
  quantum: f64,
  vertices: usize,
): void {
  const scale = 1 / (load<f64>(lattice, 24) * quantum);
  for (let point = first; point < count; point++) {
    for (let axis = 0; axis < 3; axis++) {
      const steps = floor(
        (load<f32>(points + point * 12 + (axis << 2)) - load<f64>(lattice + (axis << 3))) * scale + 0.5,
      );
      store<f32>(vertices + (point << 4) + (axis << 2), <f32>(steps * quantum - load<f64>(lattice + (axis << 3), 32)));
    }
    store<f32>(vertices + (point << 4), 0, 12);
  }
}

/** The unit normal, or zero. It is worked out in f64, where a sliver's is still right. */
// @inline
export function normalOf(a: v128, b: v128, c: v128): v128 {
  const ux = <f64>xOf(b) - xOf(a);
  const uy = <f64>yOf(b) - yOf(a);
  const uz = <f64>zOf(b) - zOf(a);
  const vx = <f64>xOf(c) - xOf(a);
  const vy = <f64>yOf(c) - yOf(a);
  const vz = <f64>zOf(c) - zOf(a);
  const x = uy * vz - uz * vy;
  const y = uz * vx - ux * vz;
  const z = ux * vy - uy * vx;
  const scale = 1 / sqrt<f64>(x * x + y * y + z * z + 1e-200);
  return f32x4(<f32>(x * scale), <f32>(y * scale), <f32>(z * scale), 0);
}

// @inline
export function cross(a: v128, b: v128): v128 {
  const turned = f32x4.sub(mul(a, v128.shuffle<f32>(b, b, 1, 2, 0, 3)), mul(b, v128.shuffle<f32>(a, a, 1, 2, 0, 3)));
  return v128.shuffle<f32>(turned, turned, 1, 2, 0, 3);
}

// @inline
export function unit(vector: v128): v128 {
  return mul(vector, f32x4.splat(1 / sqrt<f32>(dot3(vector, vector))));
}

/** Some unit vector at right angles to a unit vector. */
export function across(direction: v128): v128 {
  return unit(cross(direction, abs<f32>(xOf(direction)) < 0.6 ? f32x4(1, 0, 0, 0) : f32x4(0, 1, 0, 0)));
}

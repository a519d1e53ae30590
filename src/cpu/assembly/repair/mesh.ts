// Reading a mesh of float64 points. Sides and rings are those of src/geometry/edges.ts.

/** Items in a chunk of a kernel that runs on all threads. */
export const CHUNK: u32 = 2048;

// @inline
export function word(array: usize, index: u32): u32 {
  return load<u32>(array + (index << 2));
}
// @inline
export function setWord(array: usize, index: u32, value: u32): void {
  store<u32>(array + (index << 2), value);
}
// @inline
export function nextSide(side: u32): u32 {
  return side % 3 == 2 ? side - 2 : side + 1;
}
// @inline
export function previousSide(side: u32): u32 {
  return side % 3 == 0 ? side + 2 : side - 1;
}

/** The address of the point at a corner. */
// @inline
export function pointAt(positions: usize, triangles: usize, corner: u32): usize {
  return positions + 24 * word(triangles, corner);
}

// The parts of the vector between the points at two addresses.
// @inline
export function stepX(from: usize, to: usize): f64 {
  return load<f64>(to) - load<f64>(from);
}
// @inline
export function stepY(from: usize, to: usize): f64 {
  return load<f64>(to, 8) - load<f64>(from, 8);
}
// @inline
export function stepZ(from: usize, to: usize): f64 {
  return load<f64>(to, 16) - load<f64>(from, 16);
}
// @inline
export function squared(x: f64, y: f64, z: f64): f64 {
  return x * x + y * y + z * z;
}
// @inline
export function distanceSquared(from: usize, to: usize): f64 {
  return squared(stepX(from, to), stepY(from, to), stepZ(from, to));
}

// The parts of (b − a) × (c − a).
// @inline
export function crossX(a: usize, b: usize, c: usize): f64 {
  return stepY(a, b) * stepZ(a, c) - stepZ(a, b) * stepY(a, c);
}
// @inline
export function crossY(a: usize, b: usize, c: usize): f64 {
  return stepZ(a, b) * stepX(a, c) - stepX(a, b) * stepZ(a, c);
}
// @inline
export function crossZ(a: usize, b: usize, c: usize): f64 {
  return stepX(a, b) * stepY(a, c) - stepY(a, b) * stepX(a, c);
}

/** The cosine between the normals of two faces, or 0 if one has no area. */
export function cosineBetween(positions: usize, triangles: usize, face: u32, other: u32): f64 {
  const a = pointAt(positions, triangles, 3 * face);
  const b = pointAt(positions, triangles, 3 * face + 1);
  const c = pointAt(positions, triangles, 3 * face + 2);
  const d = pointAt(positions, triangles, 3 * other);
  const e = pointAt(positions, triangles, 3 * other + 1);
  const f = pointAt(positions, triangles, 3 * other + 2);
  const x = crossX(a, b, c),
    y = crossY(a, b, c),
    z = crossZ(a, b, c);
  const u = crossX(d, e, f),
    v = crossY(d, e, f),
    w = crossZ(d, e, f);
  const lengths = sqrt(squared(x, y, z)) * sqrt(squared(u, v, w));
  return lengths > 0 ? (x * u + y * v + z * w) / lengths : 0;
}

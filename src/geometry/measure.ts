import { nextSide } from './edges.ts';

// Lengths, areas and directions, from point indices. Results with three numbers go into `out`.

export function distance(positions: Float64Array, a: number, b: number): number {
  const x = positions[3 * a] - positions[3 * b];
  const y = positions[3 * a + 1] - positions[3 * b + 1];
  const z = positions[3 * a + 2] - positions[3 * b + 2];
  return Math.sqrt(x * x + y * y + z * z);
}

/** Returns the area of the triangle abc, and writes its unit normal, or zeros if it has no area. */
export function normalOf(
  positions: Float64Array | Float32Array,
  a: number,
  b: number,
  c: number,
  out: Float64Array,
): number {
  const ux = positions[3 * b] - positions[3 * a];
  const uy = positions[3 * b + 1] - positions[3 * a + 1];
  const uz = positions[3 * b + 2] - positions[3 * a + 2];
  const vx = positions[3 * c] - positions[3 * a];
  const vy = positions[3 * c + 1] - positions[3 * a + 1];
  const vz = positions[3 * c + 2] - positions[3 * a + 2];
  const x = uy * vz - uz * vy;
  const y = uz * vx - ux * vz;
  const z = ux * vy - uy * vx;
  const length = Math.sqrt(x * x + y * y + z * z);
  const scale = length > 0 ? 1 / length : 0;
  out[0] = x * scale;
  out[1] = y * scale;
  out[2] = z * scale;
  return length / 2;
}

export function faceNormal(
  positions: Float64Array | Float32Array,
  triangles: Uint32Array,
  face: number,
  out: Float64Array,
): number {
  return normalOf(positions, triangles[3 * face], triangles[3 * face + 1], triangles[3 * face + 2], out);
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/** Writes two unit vectors that are square to the unit vector (x, y, z) and to each other. */
export function tangentsOf(x: number, y: number, z: number, out: Float64Array): void {
  const sign = z >= 0 ? 1 : -1;
  const a = -1 / (sign + z);
  out[0] = 1 + sign * x * x * a;
  out[1] = sign * x * y * a;
  out[2] = -sign * x;
  out[3] = x * y * a;
  out[4] = sign + y * y * a;
  out[5] = -y;
}

/** The three coordinates of the middle of each face. */
export function faceCentres(positions: Float64Array | Float32Array, triangles: Uint32Array): Float64Array {
  const centres = new Float64Array(triangles.length);
  for (let at = 0; at < triangles.length; at += 3) {
    const a = 3 * triangles[at];
    const b = 3 * triangles[at + 1];
    const c = 3 * triangles[at + 2];
    for (let axis = 0; axis < 3; axis++) {
      centres[at + axis] = (positions[a + axis] + positions[b + axis] + positions[c + axis]) / 3;
    }
  }
  return centres;
}

export function sideLength(positions: Float64Array, triangles: Uint32Array, side: number): number {
  return distance(positions, triangles[side], triangles[nextSide(side)]);
}

/** Writes the vector from point a to point b. */
export function between(positions: Float64Array, a: number, b: number, out: Float64Array): void {
  for (let axis = 0; axis < 3; axis++) out[axis] = positions[3 * b + axis] - positions[3 * a + axis];
}

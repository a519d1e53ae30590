/** Adds weight · v vᵀ to a symmetric matrix, which is stored as xx, yy, zz, xy, xz, yz. */
export function addSquare(matrix: Float64Array, x: number, y: number, z: number, weight: number): void {
  matrix[0] += weight * x * x;
  matrix[1] += weight * y * y;
  matrix[2] += weight * z * z;
  matrix[3] += weight * x * y;
  matrix[4] += weight * x * z;
  matrix[5] += weight * y * z;
}

/** Writes the eigenvector of the least eigenvalue of such a matrix, and returns that value's share of the trace. */
export function leastAxis(matrix: Float64Array, out: Float64Array): number {
  const scale = 1 / (matrix[0] + matrix[1] + matrix[2] || 1);
  let xx = matrix[0] * scale;
  let yy = matrix[1] * scale;
  let zz = matrix[2] * scale;
  const xy = matrix[3] * scale;
  const xz = matrix[4] * scale;
  const yz = matrix[5] * scale;
  // Newton's method from 0 climbs to the least root of λ³ − λ² + minors λ − determinant.
  const minors = xx * yy + xx * zz + yy * zz - xy * xy - xz * xz - yz * yz;
  const determinant = xx * (yy * zz - yz * yz) - xy * (xy * zz - yz * xz) + xz * (xy * yz - yy * xz);
  let least = 0;
  for (let step = 0; step < 6; step++) {
    const slope = (3 * least - 2) * least + minors;
    if (slope > 1e-12) least -= (((least - 1) * least + minors) * least - determinant) / slope;
  }
  xx -= least;
  yy -= least;
  zz -= least;
  // Every column of the adjugate is a multiple of the eigenvector; the one with the largest diagonal is the surest.
  const ax = yy * zz - yz * yz;
  const ay = xx * zz - xz * xz;
  const az = xx * yy - xy * xy;
  const column = ax >= ay && ax >= az ? 0 : ay >= az ? 1 : 2;
  const x = column === 0 ? ax : column === 1 ? xz * yz - xy * zz : xy * yz - xz * yy;
  const y = column === 1 ? ay : column === 0 ? xz * yz - xy * zz : xy * xz - xx * yz;
  const z = column === 2 ? az : column === 0 ? xy * yz - xz * yy : xy * xz - xx * yz;
  const length = Math.sqrt(x * x + y * y + z * z);
  out[0] = length > 0 ? x / length : 0;
  out[1] = length > 0 ? y / length : 0;
  out[2] = length > 0 ? z / length : 1;
  return Math.max(0, least);
}

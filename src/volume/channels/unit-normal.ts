import type { TriangleSources } from '../../compute/backend.ts';

/** Puts a face's normal into `normal`, and returns its area. A collapsed face has 0 for both. */
export function unitNormal({ positions, triangles }: TriangleSources, face: number, normal: Float64Array): number {
  const a = 3 * triangles[3 * face];
  const b = 3 * triangles[3 * face + 1];
  const c = 3 * triangles[3 * face + 2];
  for (let k = 0; k < 3; k++) {
    const i = (k + 1) % 3;
    const j = (k + 2) % 3;
    normal[k] =
      (positions[b + i] - positions[a + i]) * (positions[c + j] - positions[a + j]) -
      (positions[b + j] - positions[a + j]) * (positions[c + i] - positions[a + i]);
  }
  const length = Math.sqrt(normal[0] ** 2 + normal[1] ** 2 + normal[2] ** 2);
  for (let k = 0; k < 3 && length > 0; k++) normal[k] /= length;
  return length / 2;
}

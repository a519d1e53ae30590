import type { TriangleSources } from '../../compute/backend.ts';

/** Puts a face's normal into `normal`, and returns its area. A collapsed face has 0 for both. */
export function unitNormal({ positions, triangles }: TriangleSources, face: number, normal: Float64Array): number {
  const a = 3 * triangles[3 * face];
  const b = 3 * triangles[3 * face + 1];
  const c = 3 * triangles[3 * face + 2];
  const ex = positions[b] - positions[a];
  const ey = positions[b + 1] - positions[a + 1];
  const ez = positions[b + 2] - positions[a + 2];
  const fx = positions[c] - positions[a];
  const fy = positions[c + 1] - positions[a + 1];
  const fz = positions[c + 2] - positions[a + 2];
  const x = ey * fz - ez * fy;
  const y = ez * fx - ex * fz;
  const z = ex * fy - ey * fx;
  const length = Math.sqrt(x * x + y * y + z * z);
  normal[0] = x / (length || 1);
  normal[1] = y / (length || 1);
  normal[2] = z / (length || 1);
  return length / 2;
}

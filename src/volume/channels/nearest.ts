import type { TriangleSources } from '../../compute/backend.ts';
import { toLocal, type Frame } from '../../geometry/frame.ts';
import { isCloud, type Geometry } from '../../geometry/geometry.ts';

/** A triangle for each element of a geometry, numbered as `Spots` does. Those of segments and of a cloud's points are collapsed. */
export function searchMesh(geometry: Geometry, frame: Frame): TriangleSources {
  const { segments } = geometry;
  const positions = toLocal(frame, geometry.positions);
  if (isCloud(geometry)) return cloudMesh(positions);
  if (segments.length === 0) return { kind: 'triangles', positions, triangles: geometry.triangles };
  const triangles = new Uint32Array(geometry.triangles.length + 1.5 * segments.length);
  triangles.set(geometry.triangles);
  for (let from = 0, at = geometry.triangles.length; from < segments.length; from += 2, at += 3) {
    triangles[at] = triangles[at + 2] = segments[from];
    triangles[at + 1] = segments[from + 1];
  }
  return { kind: 'triangles', positions, triangles };
}

export function cloudMesh(positions: Float32Array): TriangleSources {
  return { kind: 'triangles', positions, triangles: new Uint32Array(positions.length).map((_, n) => n / 3) };
}

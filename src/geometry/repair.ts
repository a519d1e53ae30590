import { InputError } from '../core/errors.ts';
import type { Task } from '../core/task.ts';
import { gather, gatherAttributes, indicesWhere } from './gather.ts';
import type { Geometry } from './geometry.ts';
import { faceNormal } from './measure.ts';
import { weld } from './weld.ts';

/** Makes a mesh fit for the winding number, and notes what it did. Clouds and curves are returned as they are. */
export async function repair(geometry: Geometry, task: Task): Promise<Geometry> {
  if (geometry.triangles.length === 0) return geometry;
  const { positions, parts } = geometry;
  const { first } = await weld(positions, task);
  const welded = gather(first, geometry.triangles, 1);
  const normal = new Float64Array(3);
  const kept = indicesWhere(welded.length / 3, (face) => faceNormal(positions, welded, face, normal) > 0);
  if (kept.length === 0) throw new InputError('Every face is degenerate: none has any area');
  return {
    ...geometry,
    triangles: gather(welded, kept, 3),
    faceAttributes: gatherAttributes(geometry.faceAttributes, kept),
    parts: parts && { ...parts, ofTriangle: gather(parts.ofTriangle, kept, 1) },
  };
}

import { InputError } from '../../../core/errors.ts';
import type { Task } from '../../../core/task.ts';
import type { Geometry } from '../../../geometry/geometry.ts';
import { MeshBuilder } from '../mesh-builder.ts';
import { Origins } from '../origins.ts';
import { indexFault } from '../refusals.ts';
import { childOf, numbersOf, type FbxRecord } from './record.ts';

/** A mesh or a line at rest, which several models may share. */
export interface FbxMesh {
  readonly record: FbxRecord;
  readonly geometry: Geometry;
  readonly origins?: Origins;
}

export async function meshOf(record: FbxRecord, keepsOrigins: boolean, task: Task): Promise<FbxMesh | undefined> {
  const isLine = childOf(record, 'PointsIndex') !== undefined;
  const [points, lists] = isLine ? ['Points', 'PointsIndex'] : ['Vertices', 'PolygonVertexIndex'];
  const fault = (name: string, cause: string): InputError =>
    new InputError(`${childOf(record, name)?.place()}: ${cause}`);
  const mesh = new MeshBuilder();
  mesh.positions.adopt(await numbersOf(record, points));
  const count = mesh.pointCount;
  if (count === 0) return undefined;
  if (!Number.isInteger(count)) throw fault(points, 'the coordinates do not come in threes');
  const corners = await numbersOf(record, lists);
  // Before any face is made, so that a late fault costs little.
  for (let i = 0; i < corners.length; i++) {
    const index = corners[i] < 0 ? -corners[i] - 1 : corners[i];
    if (index >>> 0 !== index || index >= count) throw fault(lists, indexFault(index, count));
  }
  if (keepsOrigins) mesh.origins = new Origins();
  for (let i = 0, start = 0, face = 0; i < corners.length; i++) {
    // The last corner of each face is stored as −index − 1.
    if (corners[i] < 0) corners[i] = -corners[i] - 1;
    else if (i < corners.length - 1) continue;
    if (isLine || i - start === 1) mesh.addPolyline(corners.subarray(start), i + 1 - start);
    else mesh.addFace(corners, i + 1 - start, start);
    if (!isLine) mesh.origins?.add(face++, start, i + 1 - start);
    start = i + 1;
  }
  return { record, geometry: await mesh.finish(task), origins: mesh.origins };
}

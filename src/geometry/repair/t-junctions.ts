import type { Task } from '../../core/task.ts';
import { faceOf } from '../edges.ts';
import { indicesWhere } from '../gather.ts';
import { pickFaces, workMeshOf, type WorkMesh } from './work-mesh.ts';

/** Splits each open edge at the points of other open edges that run along it, so that the pieces pair up. */
export async function splitTJunctions(work: WorkMesh, task: Task): Promise<WorkMesh> {
  if (work.open.length === 0) return work;
  const stops = await work.kernels.findStops(work, task);
  if (stops.size === 0) return work;

  const { triangles } = work;
  const split = new Set([...stops.keys()].map(faceOf));
  const whole = indicesWhere(triangles.length / 3, (face) => !split.has(face));
  const parents: number[] = [];
  const corners: number[] = [];
  for (const face of split) {
    const sides = [3 * face, 3 * face + 1, 3 * face + 2].map((side) => [triangles[side], ...(stops.get(side) ?? [])]);
    fan(sides, corners);
    while (3 * parents.length < corners.length) parents.push(face);
  }
  const faces = new Uint32Array(whole.length + parents.length);
  faces.set(whole);
  faces.set(parents, whole.length);
  const picked = pickFaces(work, faces);
  picked.triangles.set(corners, 3 * whole.length);
  return workMeshOf(picked, task);
}

/** Appends the triangles of a face whose three sides are each a corner followed by the points along that side. */
function fan(sides: number[][], corners: number[]): void {
  const first = sides.findIndex((side) => side.length > 1);
  if (first < 0) {
    corners.push(sides[0][0], sides[1][0], sides[2][0]);
    return;
  }
  const [base, after, before] = [0, 1, 2].map((k) => sides[(first + k) % 3]);
  base.forEach((point, k) => {
    fan([[point], k === base.length - 1 ? after : [base[k + 1]], k === 0 ? before : [before[0]]], corners);
  });
}

import type { Task } from '../../core/task.ts';
import { countUp } from '../gather.ts';
import type { Patches } from './patches.ts';
import { Fate, pickFaces, record, workMeshOf, type WorkMesh } from './work-mesh.ts';

/** Gives each face as often, and in the direction, that its patch's weight says. A weight of 0 gives both sides. */
export function applyWeights(
  work: WorkMesh,
  { ofFace, signs }: Patches,
  weights: Int8Array,
  task: Task,
): Promise<WorkMesh> {
  const count = ofFace.length;
  const extras: number[] = [];
  for (let face = 0; face < count; face++) {
    const weight = weights[ofFace[face]];
    for (let copy = weight === 0 ? 2 : Math.abs(weight); copy > 1; copy--) extras.push(face);
  }
  const faces = new Uint32Array(count + extras.length);
  faces.set(countUp(count));
  faces.set(extras, count);
  const result = pickFaces(work, faces);

  const { triangles, log } = result;
  for (let at = 0; at < faces.length; at++) {
    const face = faces[at];
    const direction = weights[ofFace[face]] * signs[face] || (at < count ? 1 : -1);
    if (direction < 0) {
      triangles[3 * at + 1] = work.triangles[3 * face + 2];
      triangles[3 * at + 2] = work.triangles[3 * face + 1];
    }
    if (at >= count) log.counts[Fate.doubled] = Math.max(0, log.counts[Fate.doubled] - 1);
    else if (direction * work.votes[face] < 0) record(work, face, Fate.flipped);
  }
  return workMeshOf(result, task);
}

import type { Task } from '../../core/task.ts';
import { countUp } from '../gather.ts';
import { draftOf, Fate, pickFaces, record, type Draft } from './draft.ts';
import type { Patches } from './patches.ts';

/** Gives each face as often, and in the direction, that its patch's weight says. A weight of 0 gives both sides. */
export function applyWeights(draft: Draft, { ofFace, signs }: Patches, weights: Int8Array, task: Task): Promise<Draft> {
  const count = ofFace.length;
  const extras: number[] = [];
  for (let face = 0; face < count; face++) {
    const weight = weights[ofFace[face]];
    for (let copy = weight === 0 ? 2 : Math.abs(weight); copy > 1; copy--) extras.push(face);
  }
  const faces = new Uint32Array(count + extras.length);
  faces.set(countUp(count));
  faces.set(extras, count);
  const result = pickFaces(draft, faces);

  const { triangles, log } = result;
  for (let at = 0; at < faces.length; at++) {
    const face = faces[at];
    const direction = weights[ofFace[face]] * signs[face] || (at < count ? 1 : -1);
    if (direction < 0) {
      triangles[3 * at + 1] = draft.triangles[3 * face + 2];
      triangles[3 * at + 2] = draft.triangles[3 * face + 1];
    }
    if (at >= count) log.counts[Fate.doubled] = Math.max(0, log.counts[Fate.doubled] - 1);
    else if (direction * draft.votes[face] < 0) record(draft, face, Fate.flipped);
  }
  return draftOf(result, task);
}

import type { Task } from '../../core/task.ts';
import { faceOf, previousSide } from '../edges.ts';
import { inChunks, LIGHT } from '../in-chunks.ts';
import { absorb, Fate, without, type WorkMesh } from './work-mesh.ts';

/** Of the faces on the same three points, facing either way, keeps one. */
export async function mergeCopies(work: WorkMesh, task: Task): Promise<WorkMesh> {
  const spare = new Uint8Array(work.copies.length);
  await inChunks(spare.length, LIGHT / 3, task, (from, to) => markCopies(work, spare, from, to));
  return without(work, spare, Fate.doubled, task);
}

function markCopies(work: WorkMesh, spare: Uint8Array, from: number, to: number): void {
  const { triangles, rings, copies, votes } = work;
  for (let face = from; face < to; face++) {
    if (spare[face]) continue;
    const side = 3 * face;
    for (let other = rings[side]; other !== side; other = rings[other]) {
      if (triangles[previousSide(other)] !== triangles[side + 2]) continue;
      const copy = faceOf(other);
      spare[copy] = 1;
      absorb(work, face, copies[copy], triangles[other] === triangles[side] ? votes[copy] : -votes[copy]);
    }
  }
}

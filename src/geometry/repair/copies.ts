import type { Task } from '../../core/task.ts';
import { faceOf } from '../edges.ts';
import { absorb, Fate, without, type WorkMesh } from './work-mesh.ts';

/** Of the faces on the same three points, facing either way, keeps one. */
export async function mergeCopies(work: WorkMesh, task: Task): Promise<WorkMesh> {
  const { triangles, copies, votes } = work;
  const pairs = await work.kernels.findCopies(work, task);
  const spare = new Uint8Array(copies.length);
  for (let at = 0; at < pairs.length; at += 2) {
    const copy = faceOf(pairs[at + 1]);
    const agrees = triangles[pairs[at]] === triangles[pairs[at + 1]];
    spare[copy] = 1;
    absorb(work, faceOf(pairs[at]), copies[copy], agrees ? votes[copy] : -votes[copy]);
  }
  return without(work, spare, Fate.doubled, task);
}

import type { Task } from '../../core/task.ts';
import { faceOf, isOpen, ringAt } from '../edges.ts';
import { Fate, without, type WorkMesh } from './work-mesh.ts';

/** Drops faces without area, from the open edges inward. One that others enclose stays, since it closes the mesh. */
export async function dropLooseDegenerates(work: WorkMesh, task: Task): Promise<WorkMesh> {
  if (work.open.length === 0) return work;
  const { rings } = work;
  const degenerate = await work.kernels.findDegenerates(work, task);
  const loose = new Uint8Array(work.copies.length);
  const queue: number[] = [];
  const visit = (side: number): void => {
    const face = faceOf(side);
    if (loose[face] || !degenerate[face]) return;
    loose[face] = 1;
    queue.push(face);
  };
  for (let face = degenerate.indexOf(1); face >= 0; face = degenerate.indexOf(1, face + 1))
    for (let side = 3 * face; side < 3 * face + 3; side++) if (isOpen(rings, side)) visit(side);
  for (const face of queue) for (let side = 3 * face; side < 3 * face + 3; side++) ringAt(rings, side).forEach(visit);
  return without(work, loose, Fate.degenerate, task);
}

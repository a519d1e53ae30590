import type { Task } from '../../core/task.ts';
import { workMeshOf, type WorkMesh } from './work-mesh.ts';

/**
 * Joins the open edges that run side by side. Gaps are judged by the faces beside them, never by an absolute size;
 * src/cpu/assembly/repair/match.ts has the tests.
 */
export async function closeCracks(work: WorkMesh, task: Task): Promise<WorkMesh> {
  const closed = work.open.length > 0 && (await work.kernels.closeCracks(work, task));
  return closed ? workMeshOf({ ...work, positions: closed.positions }, task, { target: closed.target }) : work;
}

import type { LinkedMesh, RepairKernels } from '../../compute/repair-kernels.ts';
import type { Task } from '../../core/task.ts';
import type { Pool } from '../pool.ts';
import { CHUNK, withPasses } from './passes.ts';

const LEAF_EDGES = 10;
/** Sizes in bytes, as in assembly/repair. */
const RECORD = 48;
const PAIR = 16;
const FLANK = 128;

export function closeCracks(
  pool: Pool,
  mesh: LinkedMesh,
  patience: number,
  task: Task,
): ReturnType<RepairKernels['closeCracks']> {
  return withPasses(pool, task, async ({ arena, inOrder, onThreads }) => {
    const { heap } = pool;
    const edges = mesh.open.length;
    const total = mesh.positions.length / 3;
    const leaves = 2 ** Math.max(0, Math.ceil(Math.log2(edges / LEAF_EDGES)));
    const at = {
      edges,
      total,
      leaves,
      positions: arena.copy(mesh.positions),
      triangles: arena.copy(mesh.triangles),
      open: arena.copy(mesh.open),
      points: arena.allocate(8 * edges),
      firstEnds: arena.zeros(4 * total),
      nextEnds: arena.allocate(8 * edges),
      records: arena.allocate(RECORD * edges),
      nodes: arena.allocate(4 * RECORD * leaves),
      scratch: arena.allocate(2 * FLANK * pool.threads),
    };
    const chunks = Math.ceil(edges / CHUNK);
    await inOrder('listEnds', 2 * edges, at);
    await onThreads('describeEdges', chunks, at);
    let first = 1;
    for (; first < chunks; first *= 2) await onThreads('splitNode', first, { ...at, first, deep: 0 });
    await onThreads('splitNode', first, { ...at, first, deep: 1 });

    // A crack has one pair for two edges. Where there are more than that allows for, the search runs again.
    let [pairs, room, count] = [0, -1, edges];
    while (count > room) {
      if (pairs) arena.release(pairs);
      room = count;
      pairs = arena.allocate(PAIR * room);
      const found = arena.zeros(4);
      await onThreads('matchEdges', chunks, { ...at, patience, pairs, room, found });
      count = heap.u32(found, 1)[0];
    }
    if (count === 0) return undefined;
    arena.release(at.records);
    arena.release(at.nodes);

    const best = arena.allocate(4 * edges);
    heap.f32(best, edges).fill(Infinity);
    const [parents, target, nextMembers] = [0, 1, 2].map(() => arena.zeros(4 * total));
    const moved = arena.copy(mesh.positions);
    await inOrder('rateBanks', count, { pairs, best });
    await inOrder('joinBanks', count, { ...at, pairs, best, parents });
    await inOrder('listMembers', total, { total, parents, target, nextMembers });
    await onThreads('meetPoints', Math.ceil(total / CHUNK), { ...at, target, nextMembers, moved });
    return { positions: heap.f64(moved, 3 * total).slice(), target: heap.u32(target, total).slice() };
  });
}

// See assembly/mesh/cuts.ts, column-cuts.ts and tree-cuts.ts.
import type { TriangleSources } from '../../compute/backend.ts';
import type { Cuts } from '../../compute/mesh-kernels.ts';
import { once } from '../../core/once.ts';
import type { Task } from '../../core/task.ts';
import { indicesWhere } from '../../geometry/gather.ts';
import { withArena } from '../heap.ts';
import type { Kernels } from '../pool.ts';
import { buildBvh } from './bvh.ts';
import type { Columns } from './columns.ts';
import { IDENTITY, placeMesh } from './placed.ts';
import { collectRecords } from './records.ts';

const CHUNK = 128;
const RECORD_WORDS = 5;
/** Columns are crowded when they hold this many pairs for each triangle. A tree costs about as much. */
const CROWDED = 2000;

export function findCuts(
  kernels: Kernels<'mesh'>,
  mesh: TriangleSources,
  index: Columns,
  most: number,
  task: Task,
): Promise<Cuts> {
  const { heap } = index.arena;
  const { count } = index.sorted;
  return withArena(heap, async (arena) => {
    const chunks = Math.ceil(count / CHUNK);
    const treeOf = once(async (part) => ({
      ...placeMesh(kernels, arena, mesh, IDENTITY),
      ...(await buildBvh(kernels, arena, mesh, IDENTITY, part, { leaf: 8, framed: false })),
      chunkSize: CHUNK,
    }));
    const left = arena.copy(Int32Array.of(most));
    let records: Int32Array;
    if (pairsIn(index) > CROWDED * count) {
      const values = { ...(await treeOf(task.part(0, 0))), left };
      records = await collectRecords(
        arena,
        { chunks, recordWords: RECORD_WORDS },
        (places, part) => kernels.run('findCutsInTree', chunks, { ...values, ...places }, part),
        task,
      );
    } else {
      const values = { mesh: index.mesh, normals: arena.allocate(16 * count), left };
      kernels.call('storeNormals', { ...index.sorted, ...values });
      records = await collectRecords(
        arena,
        { chunks: index.columns, recordWords: RECORD_WORDS },
        (places, part) => kernels.run('findCutsInColumns', index.columns, { ...values, ...places }, part),
        task,
      );
    }
    if (heap.i32(left, 1)[0] >= 0) return cutsOf(records);
    const last = task.part(1, 1);
    const marks = heap.u8(arena.allocate(count), count);
    await kernels.run('markCut', chunks, { ...(await treeOf(last)), marks: marks.byteOffset }, last);
    return { triangles: indicesWhere(count, (face) => marks[face] === 1) };
  });
}

function pairsIn({ arena, starts, columns }: Columns): number {
  const firsts = arena.heap.u32(starts, columns ** 2 + 1);
  let pairs = 0;
  for (let column = 1; column < firsts.length; column++) pairs += (firsts[column] - firsts[column - 1]) ** 2 / 2;
  return pairs;
}

function cutsOf(records: Int32Array): Cuts {
  const places = new Float32Array(records.buffer, records.byteOffset, records.length);
  const length = records.length / RECORD_WORDS;
  return {
    triangles: new Uint32Array(length).map((_, cut) => records[RECORD_WORDS * cut]),
    ends: new Float32Array(4 * length).map((_, at) => places[at + (at >> 2) + 1]),
  };
}

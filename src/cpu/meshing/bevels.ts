// See assembly/meshing/bevels.ts.
import type { KnownFaces } from '../../compute/meshing-kernels.ts';
import type { Task } from '../../core/task.ts';
import { withArena, type Arena } from '../heap.ts';
import { chunksOf, toStarts, type Marched } from './marched.ts';
import { placeOnFaces } from './source-faces.ts';

/** How far, in voxels, the faces are searched around a bevel's point: twice the kernels' `ON_FACES`. */
const REACH = 0.12;

/** Where marching cubes has cut off a crease or a corner. All but `count` are addresses. */
export interface Bevels {
  readonly count: number;
  /**
   * Four words each: the ends of an edge that joins two faces of the solid; for a triangle that joins three its last
   * corner, or else −1; and 1 if the bevel's point is on the surface. Triangles come first.
   */
  readonly records: number;
  /** Where the faces of each meet, in the lattice. */
  readonly points: number;
  /** The normal of the face at each crossing, or zero. */
  readonly normals: number;
}

/** Makes the crossings, moves them onto the true faces, and finds the creases between those. The result lies in `arena`. */
export async function findBevels(
  marched: Marched,
  faces: KnownFaces | undefined,
  arena: Arena,
  task: Task,
): Promise<Bevels> {
  const { kernels, lattice, scratch, vertexCount, triangleCount } = marched;
  const { heap } = arena;
  const normals = arena.allocate(12 * vertexCount);
  await marched.beginCrossings(normals, task.part(0, 0.15));
  if (faces) await withArena(heap, (passing) => placeOnFaces(marched, faces, passing, task.part(0.15, 0.6)));
  await marched.each(
    'placeByDistances',
    vertexCount,
    { complete: faces?.complete ? 1 : 0, scratch },
    task.part(0.6, 0.7),
  );

  return withArena(heap, async (passing) => {
    const chunks = chunksOf(triangleCount);
    const corners = await marched.join(passing, task.part(0.7, 0.8));
    const marked = { corners, marks: passing.allocate(triangleCount), totals: passing.allocate(8 * chunks) };
    await marched.each('markBevels', triangleCount, marked, task.part(0.8, 0.85));
    const totals = heap.i32(marked.totals, 2 * chunks);
    const [, count] = toStarts(totals, [0, toStarts(totals.slice(), [0, 0])[0]]);
    const found = { bevels: arena.allocate(16 * count), points: arena.allocate(24 * count) };
    await marched.each(
      'listBevels',
      triangleCount,
      { ...marked, ...found, slack: faces?.slack ?? 0 },
      task.part(0.85, 0.9),
    );

    const queries = passing.allocate(24 * count);
    const sourced = heap.f64(queries, 3 * kernels.call('gatherSourced', { ...found, count, queries }));
    const distances = faces ? passing.copy(await faces.distances(sourced, REACH, task.part(0.9, 1))) : 0;
    const kept = kernels.call('keepBevels', { ...found, lattice, count, distances });
    return { count: kept, records: found.bevels, points: found.points, normals };
  });
}

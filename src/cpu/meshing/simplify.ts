// See assembly/meshing/simplify.ts.
import type { Remeshing } from '../../compute/meshing-kernels.ts';
import type { Task } from '../../core/task.ts';
import type { EditedMesh } from './edited-mesh.ts';
import type { Leftovers } from './sharpen.ts';

/** The side of the first boxes, in voxels: about 4,000 triangles of marching cubes, which fit a core's cache. */
const FIRST_BOX = 40;
/** Later boxes grow until they hold about this many triangles. */
const BOX_TRIANGLES = 6000;
/** A mesh with no more triangles than this is one box, so that no wall holds a vertex back. */
const ONE_BOX = 20_000;
/** With their walls elsewhere each time, this many rounds leave next to no vertex that was never free. */
const ROUNDS = 3;
/** The first sweeps keep to this share of the tolerance, so that what is flat goes before what is curved. */
const FIRST_LIMIT = 1 / 9;
/** On the way to a number of triangles, the tolerance starts here, in voxels, and rises by this factor. */
const LEAST_TOLERANCE = 0.005;
const RISE = 1.5;

/** `colours` is 0 or has 16 bytes for each vertex, in which a difference counts as that distance. Returns how many triangles are left. */
export async function simplify(
  edited: EditedMesh,
  remeshing: Remeshing,
  colours: number,
  leftovers: Leftovers | undefined,
  task: Task,
): Promise<number> {
  const { kernels, arena, strays } = edited;
  const { mostTriangles } = remeshing;
  let count = edited.count();
  let size = FIRST_BOX;
  let round = 0;

  async function mendLeftovers(part: Task): Promise<void> {
    if (!leftovers) return;
    await leftovers.mend(part);
    leftovers = undefined;
    count = edited.count();
  }

  /** Simplifies every box once, and says whether one held the whole mesh. */
  async function runRound(firstLimit: number, tolerance: number, least: number, part: Task): Promise<boolean> {
    const partition = edited.partition(count <= ONE_BOX ? Infinity : size, round++);
    await edited.settle(partition, part.part(0, 0));
    await edited.withBoxes(
      partition,
      () => 0,
      part.part(0, 0),
      async ({ length }, values, temporary) => {
        leftovers?.hold();
        const removed = temporary.allocate(4 * length);
        const share = 1 - least / count;
        await kernels.run(
          'simplifyBox',
          length,
          { ...values, colours, strays, firstLimit, tolerance, share, removed },
          part,
        );
        for (const triangles of arena.heap.i32(removed, length)) count -= triangles;
        size *= Math.min(Math.max(Math.sqrt((BOX_TRIANGLES * length) / count), 1), 3);
      },
    );
    await mendLeftovers(part.part(1, 1));
    return partition.across === 1;
  }

  async function runRounds(firstLimit: number, tolerance: number, least: number, part: Task): Promise<void> {
    for (let done = 0; count > least && (done < ROUNDS || count <= ONE_BOX); done++) {
      // Each round has about a quarter of the last one's work.
      if (await runRound(firstLimit, tolerance, least, part.part(1 - 4 ** -done, 1 - 4 ** -(done + 1)))) return;
    }
  }

  const tolerance = remeshing.tolerance * edited.voxel;
  // They wait only for a first round that is not the last.
  if (tolerance === 0 || count <= ONE_BOX || edited.extent < FIRST_BOX) await mendLeftovers(task.part(0, 0));
  const split = tolerance === 0 ? 0 : mostTriangles < count ? 0.8 : 1;
  if (tolerance > 0) await runRounds(FIRST_LIMIT * tolerance, tolerance, 0, task.part(0, split));
  const doneAt = (): number => split + (1 - split) * Math.min(mostTriangles / count, 1);
  for (
    let limit = Math.max(RISE * tolerance, LEAST_TOLERANCE);
    count > mostTriangles && limit < edited.extent;
    limit *= RISE
  )
    await runRounds(limit / RISE, limit, mostTriangles, task.part(doneAt(), doneAt()));
  return count;
}

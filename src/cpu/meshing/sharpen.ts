// See assembly/meshing/sharpen.ts and pending.ts.
import type { Task } from '../../core/task.ts';
import { withArena } from '../heap.ts';
import type { Bevels } from './bevels.ts';
import type { EditedMesh } from './edited-mesh.ts';
import { toStarts } from './marched.ts';

/** In voxels. */
const BOX = 48;
/** Each of the three axes can put a wall through a bevel in one round, so the fourth has it whole. */
const ROUNDS = 4;

/** The few bevels that the first round has left. They cost far less once the rest of the mesh is simplified. */
export interface Leftovers {
  /** Keeps a round of simplifying away from them. To be called once its triangles are binned. */
  hold(): void;
  mend(task: Task): Promise<void>;
}

export async function sharpen(edited: EditedMesh, { count, records, normals }: Bevels, task: Task): Promise<Leftovers> {
  const { kernels, mesh } = edited;
  const { heap } = edited.arena;
  const listed = { mesh, bevels: records, count, tries: edited.arena.zeros(count) };
  const points = edited.vertexCount - count;

  const runRound = (round: number, part: Task): Promise<void> =>
    withArena(heap, async (arena) => {
      const partition = edited.partition(BOX, round);
      const { across } = partition;
      await edited.settle(partition, part.part(0, 0));
      const binning = {
        ...listed,
        across,
        points,
        atWalls: arena.zeros(points),
        cursors: arena.zeros(4 * across ** 3),
      };
      if (kernels.call('binBevels', { ...binning, order: 0 }) === 0) return;
      const ends = heap.i32(binning.cursors, across ** 3);
      const counts = ends.slice();
      toStarts(ends, [0]);
      const order = arena.allocate(4 * count);
      kernels.call('binBevels', { ...binning, order });
      await edited.withBoxes(
        partition,
        (box) => 2 * counts[box] || -1,
        part.part(0, 0),
        (boxes, values) => {
          const ranges = arena.copy(Int32Array.from(boxes.flatMap((box) => [ends[box] - counts[box], ends[box]])));
          const faces = { faceNormals: normals, points, spares: edited.firstSpare };
          return kernels.run('sharpenBox', boxes.length, { ...values, ...listed, ...faces, ranges, order }, part);
        },
      );
    });

  await runRound(0, task);
  return {
    hold: () => void kernels.call('holdBevels', listed),
    async mend(part) {
      for (let round = 1; round < ROUNDS; round++)
        await runRound(round, part.part(round / ROUNDS, (round + 1) / ROUNDS));
    },
  };
}

import { BRICK_VOXELS, type Voxels } from '../../compute/cells.ts';
import type { DistanceRequest, Side, TakeCell } from '../../compute/voxel-kernels.ts';
import type { Task } from '../../core/task.ts';
import { withArena } from '../heap.ts';
import type { Pool } from '../pool.ts';
import { inBatches } from './batches.ts';
import { recordOf, upload } from './stored.ts';

/** A block is 4³ cells. */
const BLOCK = 32;
/** The points to make room for in each brick. A slanted plane through it has about this many on a side. */
const POINTS_PER_BRICK = 96;

/** See `VoxelKernels.measure`. src/cpu/assembly/voxels/surface-points.ts has the layout of a set of points. */
export async function measureDistances(
  pool: Pool,
  source: Voxels,
  request: DistanceRequest,
  take: TakeCell,
  task: Task,
): Promise<void> {
  const { heap, threads } = pool;
  const kernels = await pool.kernels('voxels');
  const blocks = source.grid.size.reduce((product, side) => product * Math.ceil(side / BLOCK), 1);
  const scratchBytes = kernels.call('measuringScratchBytes', {});

  return withArena(heap, async (arena) => {
    const shared = {
      volume: recordOf(arena, upload(arena, source, source.outside), request.meaning),
      scratch: arena.allocate(threads * scratchBytes),
      scratchBytes,
    };
    const within = request.within ? arena.copy(request.within) : 0;
    const cells = request.cells ? arena.copy(request.cells) : 0;

    async function pointsOn(sign: Side, part: Task): Promise<number> {
      if (!request.sides.includes(sign)) return 0;
      for (let capacity = Math.min(POINTS_PER_BRICK * (source.values.length / BRICK_VOXELS), 2 ** 23); ;) {
        const set = arena.allocate(64 + 32 * blocks + 28 * capacity);
        heap.u32(set, 2).set([0, capacity]);
        await kernels.run('findSurfacePoints', blocks, { ...shared, sign, within, set }, part);
        const [needed] = heap.u32(set, 1);
        if (needed <= capacity) return set;
        arena.release(set);
        capacity = needed;
      }
    }

    const innerSet = await pointsOn(-1, task.part(0, 0.1));
    const outerSet = await pointsOn(1, task.part(0.1, 0.2));
    const search = { ...shared, innerSet, outerSet, cells };
    await inBatches(
      arena,
      threads,
      blocks,
      (count, batch, part) => kernels.run('redistanceBlock', count, { ...search, ...batch }, part),
      take,
      task.part(0.2, 1),
    );
  });
}

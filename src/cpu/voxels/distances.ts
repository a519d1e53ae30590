import { BRICK_VOXELS, type Voxels } from '../../compute/cells.ts';
import type { DistanceRequest, Side, TakeCell } from '../../compute/voxel-kernels.ts';
import type { Task } from '../../core/task.ts';
import { withArena } from '../heap.ts';
import type { Pool } from '../pool.ts';
import { BRICK_BYTES, recordOf, upload } from './stored.ts';

/** A block is 4³ cells. */
const BLOCK = 32;
const BLOCK_CELLS = 64;
/** The blocks whose new bricks are in the heap at a time, for each thread: 8 MiB at most. */
const BLOCKS_PER_THREAD = 64;
/** The points to make room for in each brick. A slanted plane through it has about this many on a side. */
const POINTS_PER_BRICK = 96;
const UNCHANGED = -3;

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
    const batch = Math.min(BLOCKS_PER_THREAD * threads, blocks);
    const results = arena.allocate(8 * BLOCK_CELLS * batch);
    const output = arena.allocate(BRICK_BYTES * BLOCK_CELLS * batch);
    for (let first = 0; first < blocks; first += batch) {
      const count = Math.min(batch, blocks - first);
      const part = task.part(0.2 + (0.8 * first) / blocks, 0.2 + (0.8 * (first + count)) / blocks);
      await kernels.run(
        'redistanceBlock',
        count,
        { ...shared, first, innerSet, outerSet, cells, results, output },
        part,
      );
      const pairs = heap.i32(results, 2 * BLOCK_CELLS * count);
      for (let n = 0; n < BLOCK_CELLS * count; n++) {
        const slot = pairs[2 * n + 1];
        if (slot !== UNCHANGED) take(pairs[2 * n], slot < 0 ? slot : heap.f32(output + n * BRICK_BYTES, BRICK_VOXELS));
      }
    }
  });
}

import { BRICK, BRICK_VOXELS, type Voxels } from '../../compute/cells.ts';
import type { BlurRequest, TakeCell } from '../../compute/voxel-kernels.ts';
import type { Task } from '../../core/task.ts';
import { withArena } from '../heap.ts';
import type { Pool } from '../pool.ts';
import { allocateBricks, BRICK_BYTES, recordOf, releaseBricks, upload } from './stored.ts';

const PLANE_BYTES = BRICK_BYTES / BRICK;

/** See `VoxelKernels.blur`. */
export async function blurVolume(
  pool: Pool,
  source: Voxels,
  request: BlurRequest,
  take: TakeCell,
  task: Task,
): Promise<void> {
  const { heap, threads } = pool;
  const { passes, half, fringe, outside } = request;
  const kernels = await pool.kernels('voxels');
  const cells = source.slots.length;
  const margin = passes * (half + 1);
  const scratchBytes = BRICK_BYTES + PLANE_BYTES * (Math.max(...source.grid.size) + BRICK + 2 * margin);

  return withArena(heap, async (arena) => {
    const counter = arena.allocate(4);
    const shared = { passes, half, fringe, counter, scratch: arena.allocate(threads * scratchBytes), scratchBytes };
    let stored = upload(arena, source, outside);
    let count = source.values.length / BRICK_VOXELS;
    for (let axis = 0; axis < 3; axis++) {
      const [length, ...others] = stored.size;
      const slots = arena.allocate(4 * cells);
      const pass = { ...shared, volume: recordOf(arena, stored, 'sign'), slots, gain: axis === 0 ? request.gain : 1 };
      // A pass that finds more bricks than there is room for is made again.
      for (let capacity = Math.min(Math.ceil(count * (1.5 + margin / BRICK / (axis + 1))), cells); ; capacity = count) {
        const bricks = allocateBricks(arena, capacity, outside);
        heap.i32(counter, 1)[0] = 0;
        const part = task.part(axis / 3, (axis + 1) / 3);
        await kernels.run('blurColumns', Math.ceil(others[0] / BRICK), { ...pass, bricks, capacity }, part);
        [count] = heap.i32(counter, 1);
        releaseBricks(arena, count > capacity ? bricks : stored.bricks);
        if (count > capacity) continue;
        arena.release(stored.slots);
        stored = { ...stored, slots, bricks, size: [...others, length] };
        break;
      }
    }
    const bricks = heap.f32(stored.bricks, count * BRICK_VOXELS);
    heap.i32(stored.slots, cells).forEach((slot, cell) => {
      take(cell, slot < 0 ? slot : bricks.subarray(slot * BRICK_VOXELS, (slot + 1) * BRICK_VOXELS));
    });
  });
}

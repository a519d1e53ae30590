import type { VoxelKernels } from '../../compute/voxel-kernels.ts';
import { withArena } from '../heap.ts';
import type { Pool } from '../pool.ts';
import { createResampler } from './resampler.ts';

const PLANE = 64;

/** Resampling and blurring run on the calling thread and copy in only what is in hand. */
export function createVoxelKernels(pool: Pool): VoxelKernels {
  const { heap } = pool;
  return {
    measure: async (...asked) => (await import('./distances.ts')).measureDistances(pool, ...asked),
    async withResampler(source, step, work) {
      const kernels = await pool.kernels('voxels');
      return withArena(heap, (arena) => work(createResampler(kernels, arena, source, step)));
    },
    async withBlur({ passes, half, fringe }, mostPlanes, work) {
      const kernels = await pool.kernels('voxels');
      return withArena(heap, (arena) => {
        const length = (mostPlanes + 2 * passes * (half + 1)) * PLANE;
        const planes = arena.allocate(4 * length);
        const bricks = arena.allocate(4 * mostPlanes * PLANE);
        return work({
          planes: heap.f32(planes, length),
          run(count, outside) {
            kernels.call('blurPlanes', { planes, bricks, count, passes, half, fringe, outside });
            return heap.f32(bricks, count * PLANE);
          },
        });
      });
    },
  };
}

import type { VoxelKernels } from '../../compute/voxel-kernels.ts';
import { withArena } from '../heap.ts';
import type { Pool } from '../pool.ts';
import { createResampler } from './resampler.ts';

/** Measuring, blurring and moving copy the volume into the heap for all threads. Resampling copies in only what is in hand. */
export function createVoxelKernels(pool: Pool): VoxelKernels {
  return {
    measure: async (...asked) => (await import('./distances.ts')).measureDistances(pool, ...asked),
    blur: async (...asked) => (await import('./blur.ts')).blurVolume(pool, ...asked),
    move: async (...asked) => (await import('./move.ts')).moveVolume(pool, ...asked),
    async withResampler(source, step, work) {
      const kernels = await pool.kernels('voxels');
      return withArena(pool.heap, (arena) => work(createResampler(kernels, arena, source, step)));
    },
  };
}

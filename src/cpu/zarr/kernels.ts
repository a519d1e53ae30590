import type { ZarrKernels } from '../../compute/zarr-kernels.ts';
import type { Pool } from '../pool.ts';

export function createZarrKernels(pool: Pool): ZarrKernels {
  return { packWindow: async (...asked) => (await import('./window.ts')).packWindow(pool, ...asked) };
}

import type { MeshingKernels } from '../../compute/meshing-kernels.ts';
import type { Pool } from '../pool.ts';

export function createMeshingKernels(pool: Pool): MeshingKernels {
  return {
    march: async (...asked) => (await import('./marched.ts')).march(pool, ...asked),
    remesh: async (...asked) => (await import('./remesh.ts')).remesh(pool, ...asked),
  };
}

import type { MeshingKernels } from '../../compute/meshing-kernels.ts';
import { Pool } from '../pool.ts';

export function createMeshingKernels(_pool: Pool): MeshingKernels {
  return {};
}

import type { Compute } from '../compute/compute.ts';
import { createCpuBackend } from './backend.ts';
import { createChannelKernels } from './channels/kernels.ts';
import { createMeshKernels } from './mesh/kernels.ts';
import { createMeshingKernels } from './meshing/kernels.ts';
import { createPackingKernels } from './packing/kernels.ts';
import { Pool } from './pool.ts';
import { createRepairKernels } from './repair/kernels.ts';
import { createScanKernels } from './scans/kernels.ts';
import { createSolidKernels } from './solid/kernels.ts';
import { createVoxelKernels } from './voxels/kernels.ts';
import { createZarrKernels } from './zarr/kernels.ts';

/** All kinds of heavy work, on WebAssembly SIMD and the pool's threads. */
export function createCpuCompute(pool: Pool): Compute {
  const mesh = createMeshKernels(pool);
  return {
    backend: createCpuBackend(pool, mesh),
    mesh,
    solids: createSolidKernels(pool),
    voxels: createVoxelKernels(pool),
    scans: createScanKernels(pool),
    meshing: createMeshingKernels(pool),
    packing: createPackingKernels(pool),
    zarr: createZarrKernels(pool),
    channels: createChannelKernels(pool),
    repair: createRepairKernels(pool),
    shortcuts: true,
  };
}

import type { Backend } from '../summation/backend.ts';
import type { MeshKernels } from './mesh-kernels.ts';
import type { VoxelKernels } from './ops/voxel-kernels.ts';

/** What fields and volumes are computed on. */
export interface Compute {
  readonly backend: Backend;
  readonly mesh: MeshKernels;
  readonly voxels: VoxelKernels;
  /** Whether rays and rasterizing on the CPU may stand in for the back end's sums and searches where they cost less. */
  readonly shortcuts: boolean;
}

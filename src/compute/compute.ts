import type { Backend } from './backend.ts';
import type { ChannelKernels } from './channel-kernels.ts';
import type { MeshKernels } from './mesh-kernels.ts';
import type { MeshingKernels } from './meshing-kernels.ts';
import type { PackingKernels } from './packing-kernels.ts';
import type { RepairKernels } from './repair-kernels.ts';
import type { ScanKernels } from './scan-kernels.ts';
import type { SolidKernels } from './solid-kernels.ts';
import type { VoxelKernels } from './voxel-kernels.ts';
import type { ZarrKernels } from './zarr-kernels.ts';

/** What fields and volumes are computed on. */
export interface Compute {
  readonly backend: Backend;
  readonly mesh: MeshKernels;
  readonly solids: SolidKernels;
  readonly voxels: VoxelKernels;
  readonly scans: ScanKernels;
  readonly meshing: MeshingKernels;
  readonly packing: PackingKernels;
  readonly zarr: ZarrKernels;
  readonly channels: ChannelKernels;
  readonly repair: RepairKernels;
  /** Whether rays and rasterizing on the CPU may stand in for the back end's sums and searches where they cost less. */
  readonly shortcuts: boolean;
}

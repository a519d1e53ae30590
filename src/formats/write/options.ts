import type { Compute } from '../../compute/compute.ts';
import type { SurfaceOptions } from './mesh/index.ts';

export interface WriteOptions extends SurfaceOptions {
  /** Compress the values of VDB, NRRD, VTI and EXR files. */
  readonly compress?: boolean;
  /** 16-bit floats in VDB, NPY, KTX2 and EXR files. */
  readonly half?: boolean;
  /** Stands a VOX scene up if its geometry is y-up. */
  readonly upright?: boolean;
  /** VDB files, meshes and channels need it. */
  readonly compute?: Compute;
}

export function channelKernelsOf({ compute }: WriteOptions): Compute['channels'] {
  if (!compute) throw new Error('a channel is filled by kernels, and the options have none');
  return compute.channels;
}

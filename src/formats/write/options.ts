import type { Compute } from '../../compute/compute.ts';
import type { SurfaceOptions } from './mesh/index.ts';

export interface WriteOptions extends SurfaceOptions {
  /** Compress the values of VDB, NRRD, VTI and EXR files. */
  readonly compress?: boolean;
  /** 16-bit floats in VDB, NPY, KTX2 and EXR files. */
  readonly half?: boolean;
  /** Stands a VOX scene up if its geometry is y-up. */
  readonly upright?: boolean;
  /** VDB files and meshes need it. */
  readonly compute?: Compute;
}

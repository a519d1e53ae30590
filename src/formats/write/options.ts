import type { SurfaceOptions } from './mesh/index.ts';

export interface WriteOptions extends SurfaceOptions {
  /** Compress the values of VDB, NRRD, VTI and EXR files. */
  readonly compress?: boolean;
  /** 16-bit floats in VDB, NPY, KTX2 and EXR files. */
  readonly half?: boolean;
}

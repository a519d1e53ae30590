/** Volumes as input, and how they are written. */
export interface VolumeFileOptions {
  /** A volume file whose grid is taken. */
  readonly like?: string;
  /** Which grid of a VDB input to read. */
  readonly gridName?: string;
  /** 16-bit floats. */
  readonly half?: boolean;
  readonly compress?: boolean;
}

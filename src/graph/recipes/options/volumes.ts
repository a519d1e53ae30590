/** Volumes as input, and how they are written. */
export interface VolumeFileOptions {
  /** 16-bit floats. */
  readonly half?: boolean;
  readonly compress?: boolean;
}

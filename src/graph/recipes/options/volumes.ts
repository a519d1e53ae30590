/** Volumes as input, and how they are written. */
export interface VolumeFileOptions {
  /** A volume file whose grid is taken. */
  readonly like?: string;
  /** Which grid of a VDB input to read. */
  readonly gridName?: string;
  /** What the values of a volume input are, where the file does not say. */
  readonly holds?: 'auto' | 'sdf' | 'occupancy' | 'fog' | 'value' | 'density';
  /** The solid of a volume input is where its values are above this. */
  readonly above?: number;
  /** 16-bit floats. */
  readonly half?: boolean;
  readonly compress?: boolean;
}

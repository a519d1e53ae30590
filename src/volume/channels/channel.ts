/** Values beside a volume's own. They are filled in a second pass, so that the loops over one number stay as they are. */
export interface Channel {
  readonly name: string;
  /** Numbers in each voxel. */
  readonly width: number;
}

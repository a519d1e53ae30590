export const channelNames = ['colour', 'part', 'gradient'] as const;

/** More values in each voxel. */
export interface ChannelOptions {
  /** A list, or names with commas between them. `none` keeps colour out of the formats that take it unasked. */
  readonly channels?: string | readonly ((typeof channelNames)[number] | 'color' | 'none')[];
  /** Whether texels that alpha removes make no voxels. By default, whenever colour is read. */
  readonly cutOut?: boolean;
  /** An image whose colours are the only ones used, and the palette of a `.vox` file. */
  readonly palette?: string;
}

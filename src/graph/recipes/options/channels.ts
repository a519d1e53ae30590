/** More values in each voxel. */
export interface ChannelOptions {}

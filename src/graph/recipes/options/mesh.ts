/** How a solid is written as a mesh. */
export interface MeshOptions {
  /** How far, in voxels, simplifying may move the surface. 0 keeps every triangle. */
  readonly simplify?: number;
  /** The most triangles. */
  readonly triangles?: number;
  /** False leaves edges and corners as the voxels bevel them. */
  readonly crisp?: boolean;
  /** The length that a .3mf file gives one unit. */
  readonly unit?: 'um' | 'mm' | 'cm' | 'in' | 'ft' | 'm';
}

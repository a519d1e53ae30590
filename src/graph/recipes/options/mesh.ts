/** How a solid is written as a mesh. */
export interface MeshOptions {}

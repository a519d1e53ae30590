/** From voxels to triangles. */
export interface MeshingKernels {}

import type { Task } from '../core/task.ts';
import type { Vec3 } from '../core/vector.ts';

/** Two normals with a greater cosine than this, that of 20°, belong to one face. */
export const SAME_FACE = 0.94;

/** Edges between neighbouring voxels, in a grid of this size. Voxel (i, j, k) lies at (i, j, k). */
export interface LatticeEdges {
  readonly size: Vec3;
  /** x, y and z of each edge's lower end, and its axis. */
  readonly edges: Int32Array;
}

/** Where marching cubes has cut off a crease or a corner. */
export interface Bevels {
  /**
   * Four numbers each: the ends of an edge that joins two faces of the solid; for a triangle that joins three its last
   * corner, or else −1; and 1 if the bevel's point is on the surface. Triangles come first.
   */
  readonly records: Int32Array;
  /** The normal of the face at each vertex, or zero. The bevels' points follow those vertices, in order. */
  readonly normals: Float32Array;
  /** 1 for each vertex or point that is known to lie beside the true surface. Simplifying need not keep near it. */
  readonly strays: Uint8Array;
}

/** A closed, manifold mesh that does not touch itself. A voxel is about 1 long, and no coordinate is negative. */
export interface ClosedMesh {
  /** Multiples of one power of two, so that their differences are exact. */
  readonly positions: Float32Array;
  readonly triangles: Uint32Array;
}

export interface Remeshing {
  readonly bevels?: Bevels;
  /** How far the surface may move from any vertex that is removed. */
  readonly tolerance: number;
  /** The tolerance rises until there are no more triangles than this, or until none can go. */
  readonly mostTriangles: number;
  /** Four for each vertex. A difference in one of the first three counts as that distance. */
  readonly colours?: Float32Array;
}

/** From voxels to triangles. */
export interface MeshingKernels {
  /**
   * For each edge, a triangle that it passes through, or −1. `spans` holds two shares of each edge: only crossings between
   * them count, and the one nearest to the second wins.
   */
  castEdges(
    lattice: LatticeEdges,
    spans: Float32Array,
    positions: Float64Array,
    triangles: Uint32Array,
    task: Task,
  ): Promise<Int32Array>;
  /** Triangles over some of the same points, with bevels mended and then simplified. They too are closed, manifold and never touch. */
  remesh(mesh: ClosedMesh, remeshing: Remeshing, task: Task): Promise<Uint32Array>;
}

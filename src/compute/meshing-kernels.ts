import type { Task } from '../core/task.ts';
import type { Voxels } from './cells.ts';

/** How near a vertex may come to a voxel's centre, in voxels. Vertices that met there would weld in an STL file. */
export const CLEARANCE = 0.005;

/** Which values of a volume are inside: those below the level, those above it, those larger in size, or all that are `filled` at all. */
export interface Isolevel {
  readonly level: number;
  readonly inside: 'below' | 'above' | 'beyond' | 'filled';
}

/** In the volume's space. */
export interface SurfaceTriangles {
  readonly positions: Float64Array;
  readonly triangles: Uint32Array;
}

/** A solid's faces, or s · min(s·a, t·b) of two solids for the signs s and t. An operand is missing where nothing is known of it. */
export type FaceTree =
  | { readonly geometry: SurfaceTriangles }
  | {
      readonly operands: readonly [a: FaceTree | undefined, b: FaceTree | undefined];
      readonly signs: readonly [s: number, t: number];
    };

/** The faces that a signed distance's surface is known to lie on. For its searches, voxel (i, j, k) lies at (i, j, k). */
export interface KnownFaces {
  readonly source: FaceTree;
  /** How far, in voxels, the volume's distances may contradict a face that is on its surface. */
  readonly slack: number;
  /** Resampling rounds creases, so that beside one a face may miss the edge that it should cross. */
  readonly resampled: boolean;
  /** Whether all of the surface lies on the faces, but for caps and thickened sheets. */
  readonly complete: boolean;
  /** From each point to the nearest face, up to `reach`. */
  distances(points: Float64Array, reach: number, task: Task): Promise<Float32Array>;
  /**
   * For each point on an edge along its axis, six numbers: a normal of the nearest face, and the way from the point to
   * somewhere on that. They are NaN if no face is near, or if the edge only grazes it.
   */
  nearestPlanes(points: Float64Array, axes: Uint8Array, task: Task): Promise<Float64Array>;
}

export interface Remeshing {
  /** Whether the values are signed distances, whose creases and corners are to be kept. */
  readonly crisp: boolean;
  readonly faces?: KnownFaces;
  /** How far, in voxels, the surface may move from any vertex that is removed. */
  readonly tolerance: number;
  /** The tolerance rises until there are no more triangles than this, or until none can go. */
  readonly mostTriangles: number;
  /** Three linear values for each point. Simplifying keeps near to them too. */
  readonly coloursAt?: (points: Float64Array, task: Task) => Promise<Float32Array>;
}

/** From voxels to triangles. They are closed and manifold, face outward, and cap the solid where the grid cuts it. */
export interface MeshingKernels {
  /** Marching cubes. */
  march(voxels: Voxels, isolevel: Isolevel, task: Task): Promise<SurfaceTriangles>;
  /** The same with its creases mended, and then simplified. It touches itself nowhere, in float32 too. */
  remesh(
    voxels: Voxels,
    isolevel: Isolevel,
    remeshing: Remeshing,
    task: Task,
  ): Promise<SurfaceTriangles & { readonly colours?: Float32Array }>;
}

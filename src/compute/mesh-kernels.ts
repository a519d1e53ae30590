import type { Task } from '../core/task.ts';
import type { Backend, TriangleSources } from './backend.ts';
import type { Grid } from './grid.ts';
import type { Rule } from './rule.ts';
import type { Sides } from './sides.ts';

export interface RimmedMesh extends TriangleSources {
  /** From and to of each directed edge that no opposite one cancels. */
  readonly unmatched: Uint32Array;
  /** Winding numbers within 0.005 will do, which takes a third of the time on a long rim. */
  readonly rough?: boolean;
}

/** Where other triangles pass through triangles, or stand on them. */
export interface Cuts {
  /** The triangle that each cut lies in. Past the most cuts that were wanted, each such triangle once, and no `ends`. */
  readonly triangles: Uint32Array;
  /** Two points (u, v) for each cut, each standing for a + u (b − a) + v (c − a). */
  readonly ends?: Float32Array;
}

/** The least reach at which a band tells which edges a face accounts for. */
export const LEAST_REACH = 1.5;

/** For each query, the nearest place on a mesh. */
export interface Closest {
  readonly distances: Float32Array;
  /** −1 where no face is within reach. */
  readonly faces: Int32Array;
  /** Two for each query: the shares of the face's second and third corner. */
  readonly shares: Float32Array;
}

/** Distances to triangles, in the voxels near them. */
export interface Band {
  /** Lowers the voxels around each triangle, which suits a narrow band. */
  add(mesh: TriangleSources, task: Task): Promise<void>;
  /** Fills an empty band by a search for each voxel, which suits a wide one. It passes over the cells that are wholly outside `within`. */
  search(mesh: TriangleSources, task: Task, within?: Sides): Promise<void>;
  /** x, y, z and axis of each edge between an inside and an outside voxel that no added triangle accounts for. */
  openEdges(sides: Sides, task: Task): Promise<Int32Array>;
  /** The slots and values of a signed volume, clamped to `width` voxels, each `voxelSize` long. This uses the band up. */
  sign(
    sides: Sides,
    width: number,
    voxelSize: number,
    task: Task,
  ): Promise<{ slots: Int32Array; values: Float32Array }>;
}

/** Work on triangles that the CPU does faster than any sum. Meshes, points and grids are in a local frame, in which a mesh must lie within ±½. */
export interface MeshKernels extends Pick<Backend, 'nearest' | 'release'> {
  /** As `nearest`, but says what it hit. It is quickest where nearby queries follow each other. */
  closest(mesh: TriangleSources, queries: Float32Array, reach: number, task: Task): Promise<Closest>;
  /**
   * A ray is its start and the step to its end. For each: the share of that step at the first face, or 1; and that face's
   * number times two, plus 1 where the ray meets its back, or −1.
   */
  castRays(mesh: TriangleSources, rays: Float32Array, task: Task): Promise<{ shares: Float32Array; hits: Int32Array }>;
  /** Winding numbers, from one ray for each point and a sum over the unmatched edges. Up to 100 are summed exactly. */
  castPoints(mesh: RimmedMesh, points: Float32Array, task: Task): Promise<Float32Array>;
  /** For each face, the winding number `offset` in front of its centre, and as far behind it. */
  castFaces(mesh: RimmedMesh, offset: number, task: Task): Promise<Float32Array>;
  /** Sides, from one ray for each row. */
  castGrid(mesh: RimmedMesh, grid: Grid, rule: Rule, task: Task): Promise<Sides>;
  findCuts(mesh: RimmedMesh, most: number, task: Task): Promise<Cuts>;
  /** Lends `work` an empty band that holds distances up to `reach` voxels, which must be at least 1.5. */
  withBand<Result>(grid: Grid, reach: number, work: (band: Band) => Promise<Result>): Promise<Result>;
}

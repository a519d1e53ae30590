import type { Task } from '../core/task.ts';
import type { Vec3 } from '../core/vector.ts';
import type { Voxels } from './cells.ts';

/** The most source voxels that a resampler may step from one value to the next. */
export const LONGEST_STEP = 2;

export interface Resampler {
  /**
   * Puts a brick's values into `values` from `start` on. Its first voxel lies at (x, y, z), counted in the source's voxels,
   * and the brick must overlap the source's grid. Quickest when x never falls from one call to the next.
   */
  read(x: number, y: number, z: number, values: Float32Array, start: number): void;
}

/** Box filters in a row. Each has weight 1 up to `half` voxels from its middle, and `fringe` for one more. */
export interface Boxes {
  readonly passes: number;
  readonly half: number;
  readonly fringe: number;
}

export interface BlurRequest extends Boxes {
  /** The values are first multiplied by this, and clamped to ± `outside`, which the tiles then stand for. */
  readonly gain: number;
  readonly outside: number;
}

export interface MoveRequest {
  /** A window on the source's lattice: the source's voxel at which it begins, and its size. */
  readonly first: Vec3;
  readonly size: Vec3;
  /** Added to each distance that is known. */
  readonly shift: number;
  /** The new values are clamped to ± this, and those that were clamped become it. */
  readonly outside: number;
}

/** −1 for the inside, 1 for the outside. */
export type Side = -1 | 1;

/**
 * What the values on a side are. `exact`: distances, where they are not clamped. `bound`: no more than the distance, and
 * right next to the surface. `sign`: nothing but a way to say where the surface is.
 */
export type Meaning = 'exact' | 'bound' | 'sign';

export interface DistanceRequest {
  readonly sides: readonly Side[];
  readonly meaning: Meaning;
  /** The cells to measure, and those to look for the surface in. Without them, all. */
  readonly cells?: Uint8Array;
  readonly within?: Uint8Array;
}

/** Gets a cell that has changed, with its tile or with a brick that lasts until it returns. */
export type TakeCell = (cell: number, content: number | Float32Array) => void;

/** The loops over every voxel of a distance volume that SIMD does several times faster. What they lend lasts until `work` ends. */
export interface VoxelKernels {
  /** Measures the distance to the surface, up to `source.outside`. The source is read before `take` is first called. */
  measure(source: Voxels, request: DistanceRequest, take: TakeCell, task: Task): Promise<void>;
  withResampler<Result>(source: Voxels, step: number, work: (resampler: Resampler) => Promise<Result>): Promise<Result>;
  /** Hands `take` every cell of another window. */
  move(source: Voxels, request: MoveRequest, take: TakeCell, task: Task): Promise<void>;
  /** Filters along each axis, and hands `take` every cell. */
  blur(source: Voxels, request: BlurRequest, take: TakeCell, task: Task): Promise<void>;
}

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

export interface Blur {
  /** To be filled with planes of 8 × 8 values: those wanted, and passes·(half + 1) more at each end. */
  readonly planes: Float32Array;
  /** Filters across the planes, and returns `count` of them as bricks whose last axis is that direction. */
  run(count: number, outside: number): Float32Array;
}

/** The loops over every voxel of a distance volume that SIMD does several times faster. What they lend lasts until `work` ends. */
export interface VoxelKernels {
  withResampler<Result>(source: Voxels, step: number, work: (resampler: Resampler) => Promise<Result>): Promise<Result>;
  withBlur<Result>(boxes: Boxes, mostPlanes: number, work: (blur: Blur) => Promise<Result>): Promise<Result>;
}

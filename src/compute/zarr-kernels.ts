import type { Task } from '../core/task.ts';
import type { Voxels } from './cells.ts';

/** Voxels along a chunk's side. Small chunks follow a narrow band closely, and the rest need not be stored. */
export const CHUNK = 32;

export interface Pyramid {
  /** The voxels along the finest level's side: a power of two that is no less than a chunk's, nor than the grid's. */
  readonly side: number;
  /** Each has the means of 2³ voxels of the last. The coarsest is at least 4 voxels wide. */
  readonly levels: number;
  /** 4 for floats, 2 for halves, and 1 for whole numbers. */
  readonly sampleBytes: number;
}

/**
 * The Zstandard frame of each chunk of a level. x runs fastest, among chunks as within one. There is none for a chunk
 * that is all outside, and uniform chunks of one value share theirs. A level narrower than a chunk is one of its own width.
 */
export type Frames = readonly (Uint8Array | undefined)[];

/** Packs the chunks of Zarr stores. */
export interface ZarrKernels {
  packWindow(voxels: Voxels, pyramid: Pyramid, task: Task): Promise<Frames[]>;
}

import type { Task } from '../core/task.ts';
import type { Vec3 } from '../core/vector.ts';
import type { Voxels } from './cells.ts';

/** How a VDB file holds values. */
export interface Packing {
  readonly half: boolean;
  /** With Blosc, as OpenVDB does by default. */
  readonly compress: boolean;
}

/** Blocks of 8³ voxels, as VDB's leaves. */
export interface PackedLeaves {
  /** Two for each block: its active voxels, or the tile that it is; and for x, y and z a byte with a bit for each plane that has any. */
  readonly summaries: Int32Array;
  /** 64 bytes for each block that is no tile, with a bit for each active voxel. */
  readonly masks: Uint8Array;
  /** The buffers of those leaves, one after another. */
  readonly buffers: Uint8Array;
}

/** Packs the leaves of VDB files. Call it with a few thousand blocks at most: only their voxels are copied. */
export interface PackingKernels {
  /**
   * The blocks whose lowest voxels are `corners`, which lie whole bricks from `phase`. A voxel is active unless it
   * holds the value of the outside, or minus that if `signed`.
   */
  packBricks(
    voxels: Voxels,
    corners: readonly number[],
    phase: Vec3,
    signed: boolean,
    packing: Packing,
    task: Task,
  ): Promise<PackedLeaves>;
  /** Blocks of 1 or 3 words a voxel. A voxel is active if its flags have the bit `flag`. */
  packBlocks(
    words: Float32Array | Int32Array,
    flags: Uint8Array,
    flag: number,
    packing: Packing,
    task: Task,
  ): Promise<PackedLeaves>;
  /** The values of a node's tiles. */
  packValues(words: Int32Array, packing: Packing): Promise<Uint8Array>;
}

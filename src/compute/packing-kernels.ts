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
  readonly buffers: readonly Uint8Array[];
}

/** 16³ blocks, as one of VDB's lower nodes. The arrays lie in the kernels' memory, and are valid until it is released. */
export interface PackedNode extends Pick<PackedLeaves, 'masks' | 'buffers'> {
  /** A bit for each block that is a leaf, and for each that is an inside tile. */
  readonly leaves: Int32Array;
  readonly tiles: Int32Array;
  readonly activeVoxels: number;
  /** 16 bytes for each of x, y and z, with a bit for each plane that has an active voxel. */
  readonly planes: Uint8Array;
  release(this: void): void;
}

/** Packs the leaves of VDB files. */
export interface PackingKernels {
  /**
   * The node whose lowest voxel is `corner`, or nothing if it lies among outside tiles. A voxel is active unless it
   * holds the value of the outside, or minus that if `signed`.
   */
  packNode(
    voxels: Voxels,
    corner: Vec3,
    signed: boolean,
    packing: Packing,
    task: Task,
  ): Promise<PackedNode | undefined>;
  /** A few thousand blocks at most, of 1 or 3 words a voxel. A voxel is active if its flags have the bit `flag`. */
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

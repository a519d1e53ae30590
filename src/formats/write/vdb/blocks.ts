// The 8³ blocks of one lower node, as both VDB and NanoVDB need them.
import { BRICK, BRICK_VOXELS, INSIDE_TILE, OUTSIDE_TILE } from '../../../compute/cells.ts';
import { INSIDE, KEPT, type ChannelKernels } from '../../../compute/channel-kernels.ts';
import type { Task } from '../../../core/task.ts';
import { perAxis, type Vec3 } from '../../../core/vector.ts';
import type { Channel } from '../../../volume/channels/channel.ts';
import { blockReader } from '../../../volume/ops/block.ts';
import type { Volume } from '../../../volume/volume.ts';
import { LOWER_SPAN } from './layout.ts';

/** The lowest voxels, in the volume's grid, of blocks by rising slot. */
export interface Blocks {
  /** Those that may hold several values. */
  readonly mixed: number[];
  /** Those of inside tiles. */
  readonly inside: number[];
  /** Both together. */
  readonly all: number[];
}

/** `corner` is the node's lowest voxel in the volume's grid. */
export function blocksOf(volume: Volume, corner: Vec3): Blocks {
  const reader = blockReader(volume);
  const from = perAxis((axis) => (corner[axis] >= 0 ? corner[axis] : -(-corner[axis] & 7)) | 0);
  const to = perAxis((axis) => Math.min(corner[axis] + LOWER_SPAN, volume.grid.size[axis]));
  const blocks: Blocks = { mixed: [], inside: [], all: [] };
  if (reader.tileOf(...corner, LOWER_SPAN) === OUTSIDE_TILE) return blocks;
  for (let x = from[0]; x < to[0]; x += BRICK) {
    for (let y = from[1]; y < to[1]; y += BRICK) {
      for (let z = from[2]; z < to[2]; z += BRICK) {
        const tile = reader.tileOf(x, y, z, BRICK);
        if (tile === OUTSIDE_TILE) continue;
        (tile === INSIDE_TILE ? blocks.inside : blocks.mixed).push(x, y, z);
        blocks.all.push(x, y, z);
      }
    }
  }
  return blocks;
}

/** Some of a node's blocks, with a channel's values. They are valid until the next are asked for. */
export interface ChannelBlocks {
  /** Blocks that are active throughout and hold one value: the lowest voxel of each, and the bits of its value. */
  readonly tiles: { readonly corner: Vec3; readonly words: Int32Array }[];
  /** The lowest voxels of all the blocks. The tiles among them are left with no active voxel. */
  readonly corners: Int32Array;
  /** The bits of their floats, or their whole numbers. */
  readonly words: Int32Array;
  /** A voxel is active if it has the bit `flag`. */
  readonly flags: Uint8Array;
  readonly flag: number;
}

/** A channel is active inside the solid. Unless it holds ids, it is so in the band around it too, so that it can be interpolated. */
export async function* channelBlocks(
  volume: Volume,
  channel: Channel,
  corner: Vec3,
  kernels: ChannelKernels,
  task: Task,
): AsyncGenerator<ChannelBlocks> {
  const { fillBlocks } = await import('../../../volume/channels/fill.ts');
  const { width, role, name } = channel;
  const flag = role === 'id' ? INSIDE : KEPT;
  const blocks = blocksOf(volume, corner);
  // A tile has no slope.
  const wanted = name === 'gradient' ? blocks.mixed : blocks.all;
  for await (const filled of fillBlocks(volume, channel, wanted, { voxels: 'kept' }, kernels, task)) {
    const { corners, values, flags, even } = filled;
    const words = role === 'id' ? filled.words : new Int32Array(values.buffer, values.byteOffset, values.length);
    const tiles: ChannelBlocks['tiles'] = [];
    for (let block = 0; block < even.length; block++) {
      if (!even[block]) continue;
      const start = block * BRICK_VOXELS;
      tiles.push({
        corner: perAxis((axis) => corners[3 * block + axis]),
        words: words.slice(start * width, (start + 1) * width),
      });
      flags.fill(0, start, start + BRICK_VOXELS);
    }
    yield { tiles, corners, words, flags, flag };
  }
}

export function bitsOf(value: number): Int32Array {
  return new Int32Array(Float32Array.of(value).buffer);
}

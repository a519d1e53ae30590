import { BRICK, BRICK_VOXELS, INSIDE_TILE } from '../../../compute/cells.ts';
import type { ChannelKernels } from '../../../compute/channel-kernels.ts';
import type { PackedLeaves, Packing, PackingKernels } from '../../../compute/packing-kernels.ts';
import type { Task } from '../../../core/task.ts';
import { perAxis, type Vec3 } from '../../../core/vector.ts';
import type { Channel } from '../../../volume/channels/channel.ts';
import type { Volume } from '../../../volume/volume.ts';
import { bitsOf, blocksOf, channelBlocks } from './blocks.ts';
import { ALL_PLANES, Extent, LOWER, slotOf } from './layout.ts';
import { Branch } from './topology.ts';

/** What the tree needs of 128³ voxels. */
export interface LowerNode {
  /** Its lowest index. */
  readonly origin: Vec3;
  /** The node and its leaves' masks. */
  readonly topology: readonly Uint8Array[];
  /** If it is one tile throughout, the bits of that tile's value. */
  readonly tile?: Int32Array;
  readonly activeVoxels: number;
  readonly extent: Extent;
}

/** One grid of a file: a volume's own values, or one of its channels. */
export interface GridSource {
  readonly volume: Volume;
  readonly channel?: Channel;
  /** The index of the volume's voxel (0, 0, 0). */
  readonly offset: Vec3;
  readonly packing: Packing;
  readonly kernels: PackingKernels;
  readonly channels: ChannelKernels;
}

/** The node at an index with its leaves' buffers, or nothing if it holds only the background. */
export async function packLowerNode(
  { volume, channel, offset, packing, kernels, channels }: GridSource,
  origin: Vec3,
  task: Task,
): Promise<{ node: LowerNode; buffers: Uint8Array[] } | undefined> {
  const corner = perAxis((axis) => origin[axis] - offset[axis]);
  const signed = !channel && volume.kind === 'sdf';
  const branch = new Branch(LOWER, channel?.width ?? 1, signed);
  const inside = bitsOf(volume.inside);
  const extent = new Extent();
  const masks: Uint8Array[] = [];
  const buffers: Uint8Array[] = [];
  let activeVoxels = 0;

  function addTile(x: number, y: number, z: number, words: Int32Array): void {
    branch.addTile(slotOf(x + offset[0], y + offset[1], z + offset[2], LOWER, BRICK), words);
    if (signed) return;
    activeVoxels += BRICK_VOXELS;
    extent.addBlock(x + offset[0], y + offset[1], z + offset[2], ALL_PLANES);
  }

  function addLeaves(corners: ArrayLike<number>, leaves: PackedLeaves): void {
    for (let block = 0; block < corners.length / 3; block++) {
      const count = leaves.summaries[2 * block];
      if (count === INSIDE_TILE) addTile(corners[3 * block], corners[3 * block + 1], corners[3 * block + 2], inside);
      if (count < 0) continue;
      const x = corners[3 * block] + offset[0];
      const y = corners[3 * block + 1] + offset[1];
      const z = corners[3 * block + 2] + offset[2];
      branch.addChild(slotOf(x, y, z, LOWER, BRICK));
      activeVoxels += count;
      extent.addBlock(x, y, z, leaves.summaries[2 * block + 1]);
    }
    masks.push(leaves.masks);
    buffers.push(leaves.buffers);
  }

  if (channel) {
    for await (const { tiles, corners, words, flags, flag } of channelBlocks(volume, channel, corner, channels, task)) {
      for (const tile of tiles) addTile(...tile.corner, tile.words);
      addLeaves(corners, await kernels.packBlocks(words, flags, flag, packing, task));
    }
  } else {
    const { mixed, inside: tiles } = blocksOf(volume, corner);
    for (let at = 0; at < tiles.length; at += 3) addTile(tiles[at], tiles[at + 1], tiles[at + 2], inside);
    if (mixed.length > 0) addLeaves(mixed, await kernels.packBricks(volume, mixed, corner, signed, packing, task));
  }
  if (branch.isEmpty()) return undefined;
  const tile = branch.onlyTile();
  const topology = tile ? [] : [await branch.bytes(packing, kernels), ...masks];
  return {
    node: { origin, topology, tile, activeVoxels, extent },
    buffers: buffers.filter(({ length }) => length > 0),
  };
}

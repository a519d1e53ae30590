import { BRICK, BRICK_VOXELS } from '../../../compute/cells.ts';
import type { ChannelKernels } from '../../../compute/channel-kernels.ts';
import type { Packing, PackingKernels } from '../../../compute/packing-kernels.ts';
import type { Task } from '../../../core/task.ts';
import { perAxis, type Vec3 } from '../../../core/vector.ts';
import type { Channel } from '../../../volume/channels/channel.ts';
import type { Volume } from '../../../volume/volume.ts';
import { bitsOf, channelBlocks } from './blocks.ts';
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

/** A node with its leaves' buffers, which are valid until it is released. */
export interface PackedLowerNode {
  readonly node: LowerNode;
  readonly buffers: readonly Uint8Array[];
  release(this: void): void;
}

/** The node at an index, or nothing if it holds only the background. */
export async function packLowerNode(
  source: GridSource,
  origin: Vec3,
  task: Task,
): Promise<PackedLowerNode | undefined> {
  const { volume, channel, offset, packing, kernels } = source;
  const corner = perAxis((axis) => origin[axis] - offset[axis]);
  if (channel) return packChannel(source, channel, origin, corner, task);
  const signed = volume.kind === 'sdf';
  const packed = await kernels.packNode(volume, corner, signed, packing, task);
  if (!packed) return undefined;
  const branch = new Branch(LOWER, 1, signed);
  branch.addAll(packed.leaves, packed.tiles, bitsOf(volume.inside));
  const extent = new Extent();
  for (let at = 0; at < packed.planes.length; at++) {
    const axis = Math.floor(at / LOWER);
    extent.addPlanes(axis, origin[axis] + BRICK * (at % LOWER), packed.planes[at]);
  }
  const node = await nodeOf(source, branch, [packed.masks.slice()], {
    origin,
    extent,
    activeVoxels: packed.activeVoxels,
  });
  if (!node) packed.release();
  return node && { node, buffers: packed.buffers, release: packed.release };
}

/** Only the buffers of a node that was packed before. */
export function packLeavesAgain(
  source: GridSource,
  origin: Vec3,
  task: Task,
): Promise<Omit<PackedLowerNode, 'node'> | undefined> {
  const { volume, channel, offset, packing, kernels } = source;
  const corner = perAxis((axis) => origin[axis] - offset[axis]);
  return channel
    ? packChannel(source, channel, origin, corner, task)
    : kernels.packNode(volume, corner, volume.kind === 'sdf', packing, task);
}

async function packChannel(
  source: GridSource,
  channel: Channel,
  origin: Vec3,
  corner: Vec3,
  task: Task,
): Promise<PackedLowerNode | undefined> {
  const { volume, offset, packing, kernels } = source;
  const branch = new Branch(LOWER, channel.width, false);
  const extent = new Extent();
  const masks: Uint8Array[] = [];
  const buffers: Uint8Array[] = [];
  let activeVoxels = 0;
  /** Returns the block's slot. */
  function addBlock(x: number, y: number, z: number, count: number, planes: number): number {
    activeVoxels += count;
    extent.addBlock(x + offset[0], y + offset[1], z + offset[2], planes);
    return slotOf(x + offset[0], y + offset[1], z + offset[2], LOWER, BRICK);
  }
  for await (const { tiles, corners, words, flags, flag } of channelBlocks(
    volume,
    channel,
    corner,
    source.channels,
    task,
  )) {
    for (const tile of tiles) branch.addTile(addBlock(...tile.corner, BRICK_VOXELS, ALL_PLANES), tile.words);
    const leaves = await kernels.packBlocks(words, flags, flag, packing, task);
    for (let block = 0, at = 0; at < corners.length; block++, at += 3) {
      const count = leaves.summaries[2 * block];
      if (count >= 0)
        branch.addChild(
          addBlock(corners[at], corners[at + 1], corners[at + 2], count, leaves.summaries[2 * block + 1]),
        );
    }
    masks.push(leaves.masks);
    buffers.push(...leaves.buffers);
  }
  const node = await nodeOf(source, branch, masks, { origin, extent, activeVoxels });
  return node && { node, buffers, release() {} };
}

async function nodeOf(
  { packing, kernels }: GridSource,
  branch: Branch,
  masks: readonly Uint8Array[],
  facts: Omit<LowerNode, 'tile' | 'topology'>,
): Promise<LowerNode | undefined> {
  if (branch.isEmpty()) return undefined;
  const tile = branch.onlyTile();
  return { ...facts, tile, topology: tile ? [] : [await branch.bytes(packing, kernels), ...masks] };
}

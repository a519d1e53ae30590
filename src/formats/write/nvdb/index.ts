// NanoVDB 32: VDB's tree as one flat buffer that a GPU reads in place. Every node starts at a multiple of 32 bytes.
import { BRICK, BRICK_VOXELS } from '../../../compute/cells.ts';
import { InputError } from '../../../core/errors.ts';
import { limits } from '../../../core/limits.ts';
import type { Task } from '../../../core/task.ts';
import { perAxis, type Vec3 } from '../../../core/vector.ts';
import type { Channel } from '../../../volume/channels/channel.ts';
import { blockReader } from '../../../volume/ops/block.ts';
import type { Volume } from '../../../volume/volume.ts';
import type { OutputFile } from '../../file.ts';
import { ByteWriter, utf8 } from '../bytes.ts';
import { channelKernelsOf, type WriteOptions } from '../options.ts';
import { namesSidecar } from '../sidecar.ts';
import { bitsOf, blocksOf, channelBlocks } from '../vdb/blocks.ts';
import { describeGrid, type GridDescription } from '../vdb/file.ts';
import { byUpperNode, LOWER, LOWER_SPAN, nodesOver, placeGrid, slotOf, UPPER, type Placement } from '../vdb/layout.ts';
import { InternalNode, leafBytes, Statistics, writeLeaf, type Values } from './nodes.ts';

/** 32.3.0, whose layout every later 32 reads. */
const VERSION = (32 << 21) | (3 << 10);
/** Nodes have their boxes, their least and their greatest values, and lie level by level. */
const FLAGS = (1 << 1) | (1 << 2) | (1 << 5);
const GRID_BYTES = 672;
const TREE_BYTES = 64;
const types = { float: 1, int32: 4, vec3s: 6 };
const classes: Record<string, number> = { unknown: 0, 'level set': 1, 'fog volume': 2 };

interface Lower {
  readonly origin: Vec3;
  readonly node: InternalNode;
  readonly leaves: Uint8Array[];
}

/** One segment with the grids that a VDB file would have, uncompressed. */
export async function write(path: string, volume: Volume, options: WriteOptions, task: Task): Promise<OutputFile[]> {
  const placement = placeGrid(volume.grid);
  const channels = [undefined, ...(volume.channels ?? [])];
  const head = new ByteWriter().text('NanoVDB0').i32(VERSION, channels.length);
  const chunks: Uint8Array[] = [];
  let bytes = 0;
  for (const channel of channels) {
    const grid = describeGrid({ volume, channel, packing: { half: false, compress: false } });
    const values = { type: grid.type, width: channel?.width ?? 1, background: bitsOf(grid.background)[0] };
    const lowers: Lower[] = [];
    for (const origin of nodesOver(placement.offset, volume.grid.size, LOWER_SPAN)) {
      const lower = await lowerNode(volume, channel, values, origin, placement.offset, options, task.part(0, 0));
      if (lower.node.isEmpty()) continue;
      lowers.push(lower);
      bytes += lower.leaves.reduce((sum, { length }) => sum + length, lower.node.bytes.length);
      if (bytes > limits.fileBytes)
        throw new InputError(
          `${path}: the volume is past the limit of 2 GiB for a NanoVDB file; lower the resolution, or use .vdb`,
        );
    }
    for (const chunk of gridOf(grid, values, lowers, placement, head)) chunks.push(chunk);
  }
  return [{ path, chunks: [head.bytes(), ...chunks] }, ...namesSidecar(path, volume)];
}

async function lowerNode(
  volume: Volume,
  channel: Channel | undefined,
  values: Values,
  origin: Vec3,
  offset: Vec3,
  options: WriteOptions,
  task: Task,
): Promise<Lower> {
  const corner = perAxis((axis) => origin[axis] - offset[axis]);
  const node = new InternalNode(LOWER, BRICK, values);
  const leaves: Uint8Array[] = [];
  const indexOf = (corners: ArrayLike<number>, block: number): Vec3 =>
    perAxis((axis) => corners[3 * block + axis] + offset[axis]);

  /** `load` puts a block's words and active voxels in place, and says whether it holds anything. */
  function addLeaves(
    corners: ArrayLike<number>,
    load: (block: number, words: Int32Array, active: Uint8Array) => boolean,
  ): void {
    const size = leafBytes(values);
    const bytes = new Uint8Array((size * corners.length) / 3);
    const words = new Int32Array(values.width * BRICK_VOXELS);
    const active = new Uint8Array(BRICK_VOXELS);
    let at = 0;
    for (let block = 0; block < corners.length / 3; block++) {
      if (!load(block, words, active)) continue;
      const index = indexOf(corners, block);
      node.addChild(
        slotOf(...index, LOWER, BRICK),
        writeLeaf(bytes.subarray(at, (at += size)), index, words, active, values),
      );
    }
    if (at > 0) leaves.push(bytes.subarray(0, at));
  }

  if (channel) {
    for await (const blocks of channelBlocks(volume, channel, corner, channelKernelsOf(options), task)) {
      for (const tile of blocks.tiles) node.addTile(indexOf(tile.corner, 0), tile.words, true);
      addLeaves(blocks.corners, (block, words, active) => {
        active.set(
          blocks.flags.subarray(block * BRICK_VOXELS, (block + 1) * BRICK_VOXELS).map((bits) => bits & blocks.flag),
        );
        if (!active.includes(blocks.flag)) return false;
        for (let n = 0; n < words.length; n++)
          words[n] = active[Math.floor(n / values.width)] ? blocks.words[block * words.length + n] : 0;
        return true;
      });
    }
  } else {
    const { mixed, inside } = blocksOf(volume, corner);
    const signed = volume.kind === 'sdf';
    const reader = blockReader(volume);
    for (let block = 0; block < inside.length / 3; block++)
      node.addTile(indexOf(inside, block), bitsOf(volume.inside), !signed);
    addLeaves(mixed, (block, words, active) => {
      reader.read(mixed[3 * block], mixed[3 * block + 1], mixed[3 * block + 2], BRICK, new Float32Array(words.buffer));
      let differs = 0;
      for (let n = 0; n < BRICK_VOXELS; n++) {
        active[n] = Number((signed ? words[n] & 0x7fffffff : words[n]) !== values.background);
        differs |= words[n] ^ values.background;
      }
      return differs !== 0;
    });
  }
  await task.pause();
  return { origin, node, leaves };
}

/** The grid's buffer: its header, the tree's, the root, then the upper nodes, the lower ones and the leaves. Its entry goes to `head`. */
function gridOf(
  grid: GridDescription,
  values: Values,
  nodes: Lower[],
  placement: Placement,
  head: ByteWriter,
): Uint8Array[] {
  const uppers = byUpperNode(nodes).map((upper) => ({ ...upper, node: new InternalNode(UPPER, LOWER_SPAN, values) }));
  const lowers = uppers.flatMap((upper) => upper.lowers);
  const rootBytes = values.width === 3 ? 96 : 64;
  const rootAt = GRID_BYTES + TREE_BYTES;
  const uppersAt = rootAt + rootBytes + 32 * uppers.length;
  const lowersAt = uppers.reduce((sum, { node }) => sum + node.bytes.length, uppersAt);
  const leavesAt = lowers.reduce((sum, { node }) => sum + node.bytes.length, lowersAt);
  const whole = new Statistics(values);
  const table = new ByteWriter();
  let [upperAt, lowerAt, leafAt] = [uppersAt, lowersAt, leavesAt];
  for (const { origin, node, lowers: children } of uppers) {
    const firstAt = lowerAt;
    for (const child of children) {
      leafAt += child.node.finish(child.origin, leafAt - lowerAt, leafBytes(values));
      node.addChild(slotOf(...child.origin, UPPER, LOWER_SPAN), child.node.statistics);
      lowerAt += child.node.bytes.length;
    }
    node.finish(origin, firstAt - upperAt, children[0].node.bytes.length);
    whole.add(node.statistics);
    const key = origin.reduce((bits, index) => (bits << 21n) | BigInt(index >>> 12), 0n);
    table.raw(BigUint64Array.of(key)).i64(upperAt - rootAt, 0, 0);
    upperAt += node.bytes.length;
  }

  const { translation, voxelSize } = placement;
  const { min, max } = whole.extent;
  const box = [...perAxis((axis) => min[axis]), ...perAxis((axis) => max[axis] + 1)].map(
    (index, n) => translation[n % 3] + index * voxelSize,
  );
  const counts = [(leafAt - leavesAt) / leafBytes(values), lowers.length, uppers.length];
  const tiles = [whole.activeTiles, 0, 0];
  const name = utf8(`${grid.name}\0`);
  head
    .i64(leafAt, leafAt)
    .raw(BigUint64Array.of(hashOf(grid.name)))
    .i64(whole.activeVoxels);
  head
    .i32(types[grid.type], classes[grid.gridClass])
    .f64(...box)
    .raw(min)
    .raw(max)
    .f64(voxelSize, voxelSize, voxelSize);
  head.i32(name.length, ...counts, 1, ...tiles, 0, VERSION).raw(name);

  const diagonal = (scale: number): number[] => [scale, 0, 0, 0, scale, 0, 0, 0, scale];
  const map = [...diagonal(voxelSize), ...diagonal(1 / voxelSize), ...translation, 1];
  const [noChecksum, index, count] = [-1, 0, 1];
  const start = new ByteWriter().text('NanoVDB0').i64(noChecksum).i32(VERSION, FLAGS, index, count).i64(leafAt);
  start
    .raw(name)
    .raw(new Uint8Array(256 - name.length))
    .f32(...map)
    .f64(...map, ...box, voxelSize, voxelSize, voxelSize);
  start.i32(classes[grid.gridClass], types[grid.type]).i64(0, 0, 0, 0);
  start
    .i64(...[leavesAt, lowersAt, uppersAt, rootAt].map((at) => at - GRID_BYTES))
    .i32(...counts, ...tiles)
    .i64(whole.activeVoxels);
  start
    .raw(min)
    .raw(max)
    .i32(uppers.length)
    .raw(new Int32Array(values.width).fill(values.background))
    .raw(whole.range());
  start.raw(new Uint8Array(rootAt + rootBytes - start.length)).raw(table.bytes());
  return [
    start.bytes(),
    ...[...uppers, ...lowers].map(({ node }) => node.bytes),
    ...lowers.flatMap(({ leaves }) => leaves),
  ];
}

/** NanoVDB finds a grid by this hash of its name. */
function hashOf(name: string): bigint {
  return utf8(name).reduce((hash, byte) => BigInt.asUintN(64, hash * 67n + BigInt(byte) + (hash >> 56n)), 0n);
}

import type { Packing, PackingKernels } from '../../../compute/packing-kernels.ts';
import { InputError } from '../../../core/errors.ts';
import type { Vec3 } from '../../../core/vector.ts';
import type { Volume, VolumeKind } from '../../../volume/volume.ts';
import { ByteWriter, CHUNK_BYTES } from '../bytes.ts';
import { roundedToHalf } from '../half.ts';
import type { WriteOptions } from '../options.ts';
import { byUpperNode, Extent, gridNameOf, LOWER_SPAN, ownGridOf, slotOf, UPPER, type Placement } from './layout.ts';
import type { GridSource, LowerNode } from './lower-node.ts';
import { Branch } from './topology.ts';

const FILE_VERSION = 224;
const ACTIVE_MASK = 2;
const BLOSC = 4;

type Metadata = [name: string, type: string, value: string | ArrayBufferView][];

/** A lower node, and where its leaves' buffers come from. Those follow the whole topology, so they must wait somewhere. */
export interface StoredNode extends LowerNode {
  readonly bufferBytes: number;
  buffers(): Iterable<Uint8Array> | AsyncIterable<Uint8Array>;
}

/** All of a grid but its voxels. */
export interface GridDescription {
  readonly name: string;
  readonly gridClass: string;
  /** For the volume's own grid. */
  readonly kind?: VolumeKind;
  readonly type: 'float' | 'vec3s' | 'int32';
  readonly background: number;
  readonly packing: Packing;
}

export interface StoredGrid extends GridDescription {
  readonly nodes: StoredNode[];
}

/** The volume's own grid, then one for each channel. */
export function gridSources(
  volume: Volume,
  offset: Vec3,
  { half = false, compress = false, compute }: WriteOptions,
): GridSource[] {
  if (!compute) throw new Error('a VDB file is packed by kernels, and the options have none');
  return [undefined, ...(volume.channels ?? [])].map((channel) => ({
    volume,
    channel,
    offset,
    packing: { half: half && channel?.role !== 'id', compress },
    kernels: compute.packing,
    channels: compute.channels,
  }));
}

export function describeGrid({
  volume,
  channel,
  packing,
}: Pick<GridSource, 'volume' | 'channel' | 'packing'>): GridDescription {
  const [name, gridClass] = ownGridOf(volume.kind);
  if (!channel) {
    const background = packing.half ? roundedToHalf(volume.outside) : volume.outside;
    return { name, gridClass, kind: volume.kind, type: 'float', background, packing };
  }
  if (gridNameOf(channel) === name)
    throw new InputError(`The channel ${name} has the name of the volume's own grid; give it another`);
  const type = channel.role === 'id' ? 'int32' : channel.width === 3 ? 'vec3s' : 'float';
  return { name: gridNameOf(channel), gridClass: 'unknown', type, background: 0, packing };
}

export async function* fileChunks(
  grids: readonly StoredGrid[],
  placement: Placement,
  kernels: PackingKernels,
): AsyncGenerator<Uint8Array> {
  const records = [];
  for (const grid of grids)
    records.push({ grid, parts: [gridHeader(grid, placement), ...(await treeOf(grid, kernels))] });
  const hasOffsets = 1;
  const file = new ByteWriter().i64(0x56444220).i32(FILE_VERSION, 10, 0).u8(hasOffsets);
  file.text(uuidOf(records.flatMap(({ parts }) => parts)));
  appendMetadata(file, [['creator', 'string', 'Windvox']]);
  let at = file.i32(grids.length).length;
  yield file.bytes();

  for (const { grid, parts } of records) {
    let writer = new ByteWriter()
      .sized(grid.name)
      .sized(`Tree_${grid.type}_5_4_3${grid.packing.half ? '_HalfFloat' : ''}`)
      .sized('');
    const gridAt = at + writer.length + 3 * 8;
    const buffersAt = parts.reduce((sum, part) => sum + part.length, gridAt);
    at = grid.nodes.reduce((sum, node) => sum + node.bufferBytes, buffersAt);
    writer.i64(gridAt, buffersAt, at);
    for (const part of parts) {
      if (writer.raw(part).length < CHUNK_BYTES) continue;
      yield writer.bytes();
      writer = new ByteWriter();
    }
    yield writer.bytes();
    for (const { lowers } of byUpperNode(grid.nodes)) for (const node of lowers) yield* node.buffers();
  }
}

/** The tree 5-4-3. */
async function treeOf(
  { nodes, type, gridClass, background, packing }: StoredGrid,
  kernels: PackingKernels,
): Promise<Uint8Array[]> {
  const width = type === 'vec3s' ? 3 : 1;
  const uppers = byUpperNode(nodes);
  const [bufferCount, rootTiles] = [1, 0];
  const root = new ByteWriter().i32(bufferCount).raw(new Float32Array(width).fill(background));
  const parts = [root.i32(rootTiles, uppers.length).bytes()];
  for (const { origin, lowers } of uppers) {
    const branch = new Branch(UPPER, width, gridClass === 'level set');
    for (const node of lowers) {
      const slot = slotOf(...node.origin, UPPER, LOWER_SPAN);
      if (node.tile) branch.addTile(slot, node.tile);
      else branch.addChild(slot);
    }
    parts.push(new ByteWriter().i32(...origin).bytes(), await branch.bytes(packing, kernels));
    for (const { topology } of lowers) parts.push(...topology);
  }
  return parts;
}

function gridHeader(
  { name, gridClass, kind, nodes, packing }: StoredGrid,
  { offset, size, translation, voxelSize }: Placement,
): Uint8Array {
  const { half, compress } = packing;
  const extent = new Extent();
  for (const node of nodes) extent.add(node.extent);
  const activeVoxels = nodes.reduce((sum, node) => sum + node.activeVoxels, 0);
  // The format has no size of its own, so the reader finds here the grid that was baked on.
  const baked: Metadata = kind
    ? [
        ['windvox_first', 'vec3i', Int32Array.from(offset)],
        ['windvox_kind', 'string', kind],
        ['windvox_size', 'vec3i', Int32Array.from(size)],
      ]
    : [];
  const header = new ByteWriter().i32(ACTIVE_MASK | (compress ? BLOSC : 0));
  appendMetadata(header, [
    ['class', 'string', gridClass],
    ['file_bbox_max', 'vec3i', extent.max],
    ['file_bbox_min', 'vec3i', extent.min],
    ['file_compression', 'string', compress ? 'blosc + active values' : 'active values'],
    ['file_voxel_count', 'int64', BigInt64Array.of(BigInt(activeVoxels))],
    ['is_saved_as_half_float', 'bool', Uint8Array.of(half ? 1 : 0)],
    ['name', 'string', name],
    ...baked,
  ]);
  header.sized('UniformScaleTranslateMap').f64(...translation);
  for (const scale of [voxelSize, voxelSize, 1 / voxelSize, 1 / voxelSize ** 2, 0.5 / voxelSize])
    header.f64(scale, scale, scale);
  return header.bytes();
}

function appendMetadata(writer: ByteWriter, entries: Metadata): void {
  writer.i32(entries.length);
  for (const [name, type, value] of entries) writer.sized(name).sized(type).sized(value);
}

/** Made from the grid's description and masks, so that the same volume gives the same file. */
function uuidOf(parts: readonly Uint8Array[]): string {
  const lanes = Int32Array.of(1, 2, 3, 4);
  for (const part of parts) {
    const words = new Int32Array(part.buffer, part.byteOffset, part.length >> 2);
    // Any change of shape changes many words, so a sample of a long part will do.
    for (let i = 0, step = words.length > 1024 ? 13 : 1; i < words.length; i += step) {
      const mixed = Math.imul(lanes[i & 3] ^ words[i], 0x9e3779b1);
      lanes[i & 3] = mixed ^ (mixed >>> 15);
    }
  }
  const hex = Array.from(lanes, (lane) => (lane >>> 0).toString(16).padStart(8, '0')).join('');
  return hex.replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

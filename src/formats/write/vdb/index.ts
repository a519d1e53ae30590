import type { Grid } from '../../../compute/grid.ts';
import type { Task } from '../../../core/task.ts';
import { perAxis, type Vec3 } from '../../../core/vector.ts';
import type { Volume, VolumeKind } from '../../../volume/volume.ts';
import type { OutputFile } from '../../file.ts';
import { bytesOf, ByteWriter } from '../bytes.ts';
import { roundedToHalf, toHalves } from '../half.ts';
import type { WriteOptions } from '../options.ts';
import { bufferBytes, encodedBuffers, plainBuffers } from './buffers.ts';
import { findLeaves } from './leaves.ts';
import { topologyOf, type Encoding, type Topology } from './topology.ts';

const FILE_VERSION = 224;
const ACTIVE_MASK = 2;
const BLOSC = 4;

/** The names are those that hosts look for. */
const grids: Record<VolumeKind, [name: string, gridClass: string]> = {
  sdf: ['surface', 'level set'],
  occupancy: ['density', 'fog volume'],
  fog: ['density', 'fog volume'],
  udf: ['distance', 'unknown'],
  winding: ['winding', 'unknown'],
  potential: ['potential', 'unknown'],
  'smooth-distance': ['distance', 'unknown'],
  value: ['value', 'unknown'],
};

/** One FloatGrid that stores only its active values. */
export async function write(path: string, volume: Volume, options: WriteOptions, task: Task): Promise<OutputFile[]> {
  const { offset, translation } = latticeOf(volume.grid);
  const encoding = await encodingOf(volume, options);
  const leaves = await findLeaves(volume, offset, encoding.signed, task);
  const topology = topologyOf(leaves, encoding);
  const { order } = topology;
  let buffers: Iterable<Uint8Array> =
    options.compress || options.half
      ? encodedBuffers(leaves, order, encoding)
      : plainBuffers(leaves, order, encoding.signed);
  let length = bufferBytes(leaves, order, encoding.signed, options.half ? 2 : 4);
  if (options.compress) {
    // The header says where the grid ends, and that is known only once all is packed.
    const held: Uint8Array[] = [];
    for (const chunk of buffers) {
      held.push(chunk);
      await task.pause();
    }
    buffers = held;
    length = held.reduce((sum, chunk) => sum + chunk.length, 0);
  }
  function* chunks(): Generator<Uint8Array> {
    yield headerOf(volume, translation, topology, length, options);
    yield topology.bytes;
    yield* buffers;
  }
  return [{ path, chunks: chunks() }];
}

/**
 * Grids with centres at (i + ½)·voxelSize all get one transform and differ in their indices, so that hosts combine them
 * without resampling. Any other grid, and one too far out for 32-bit indices, starts at index 0.
 */
function latticeOf({ origin, voxelSize }: Grid): { offset: Vec3; translation: Vec3 } {
  const offset = perAxis((axis) => Math.round(origin[axis] / voxelSize - 0.5));
  const shared = offset.every(
    (index, axis) => Math.abs(index) < 2 ** 30 && Math.abs(origin[axis] / voxelSize - 0.5 - index) < 1e-6,
  );
  return shared ? { offset, translation: perAxis(() => voxelSize / 2) } : { offset: [0, 0, 0], translation: origin };
}

async function encodingOf({ kind, outside, inside }: Volume, { half, compress }: WriteOptions): Promise<Encoding> {
  const pack = compress ? (await import('./blosc.ts')).bloscPacker(half ? 2 : 4) : undefined;
  return {
    signed: kind === 'sdf',
    background: half ? roundedToHalf(outside) : outside,
    inside,
    append(writer, values) {
      if (half && values.length === 0) return;
      const plain = bytesOf(half ? toHalves(values) : values);
      const packed = pack?.(plain);
      if (!packed) writer.raw(plain);
      else if (packed.length < plain.length) writer.i64(packed.length).raw(packed);
      else writer.i64(-plain.length).raw(plain);
    },
  };
}

function headerOf(
  volume: Volume,
  translation: Vec3,
  topology: Topology,
  bufferLength: number,
  { half, compress }: WriteOptions,
): Uint8Array {
  const [name, gridClass] = grids[volume.kind];
  const { voxelSize } = volume.grid;
  const grid = new ByteWriter().i32(ACTIVE_MASK | (compress ? BLOSC : 0));
  appendMetadata(grid, [
    ['class', 'string', gridClass],
    ['file_bbox_max', 'vec3i', Int32Array.from(topology.max)],
    ['file_bbox_min', 'vec3i', Int32Array.from(topology.min)],
    ['file_compression', 'string', compress ? 'blosc + active values' : 'active values'],
    ['file_voxel_count', 'int64', BigInt64Array.of(BigInt(topology.activeVoxels))],
    ['is_saved_as_half_float', 'bool', Uint8Array.of(half ? 1 : 0)],
    ['name', 'string', name],
  ]);
  grid.sized('UniformScaleTranslateMap').f64(...translation);
  for (const scale of [voxelSize, voxelSize, 1 / voxelSize, 1 / voxelSize ** 2, 0.5 / voxelSize])
    grid.f64(scale, scale, scale);

  const hasOffsets = 1;
  const file = new ByteWriter().i64(0x56444220).i32(FILE_VERSION, 10, 0).u8(hasOffsets);
  file.text(uuidOf(grid.bytes(), topology.bytes));
  appendMetadata(file, [['creator', 'string', 'Windvox']]);
  file
    .i32(1)
    .sized(name)
    .sized(`Tree_float_5_4_3${half ? '_HalfFloat' : ''}`)
    .sized('');
  const gridAt = file.length + 3 * 8;
  const buffersAt = gridAt + grid.length + topology.bytes.length;
  return file
    .i64(gridAt, buffersAt, buffersAt + bufferLength)
    .raw(grid.bytes())
    .bytes();
}

function appendMetadata(
  writer: ByteWriter,
  entries: [name: string, type: string, value: string | ArrayBufferView][],
): void {
  writer.i32(entries.length);
  for (const [name, type, value] of entries) writer.sized(name).sized(type).sized(value);
}

/** Made from the grid's description and masks, so that the same volume gives the same file. */
function uuidOf(...parts: Uint8Array[]): string {
  const lanes = Int32Array.of(1, 2, 3, 4);
  for (const part of parts) {
    const words = new Int32Array(part.buffer, part.byteOffset, part.length >> 2);
    for (let i = 0; i < words.length; i++) {
      const mixed = Math.imul(lanes[i & 3] ^ words[i], 0x9e3779b1);
      lanes[i & 3] = mixed ^ (mixed >>> 15);
    }
  }
  const hex = Array.from(lanes, (lane) => (lane >>> 0).toString(16).padStart(8, '0')).join('');
  return hex.replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

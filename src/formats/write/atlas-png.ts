import { InputError } from '../../core/errors.ts';
import type { Task } from '../../core/task.ts';
import { valueRange } from '../../volume/ops/value-range.ts';
import type { Volume } from '../../volume/volume.ts';
import { crc32 } from '../crc32.ts';
import type { OutputFile } from '../file.ts';
import { atlasOf } from './atlas.ts';
import { ByteWriter, CHUNK_BYTES } from './bytes.ts';
import { deflated } from './deflate.ts';
import { layersOf, type Layer } from './layers.ts';
import type { WriteOptions } from './options.ts';
import { sidecar } from './sidecar.ts';

const DIFFERENCE_FROM_ABOVE = 2;

/** Grey of 16 bits, and red, green and blue of 8: the bits of a number, and PNG's colour type. */
const GREY = [16, 0];
const RGB = [8, 2];

/**
 * 16-bit grey, from black at the sidecar's `range[0]` to white at `range[1]`. A signed distance has its surface at
 * mid-grey. Colour gets an image of its own, and so do ids, as 16-bit grey. It is streamed, as an atlas can be hundreds of megabytes.
 */
export function write(path: string, volume: Volume, { compute }: WriteOptions, task: Task): OutputFile[] {
  const atlas = atlasOf(path, volume, task);
  const { columns, rows, width, height } = atlas;
  const range = rangeOf(volume);
  const crowded = volume.channels?.find(({ names = [] }) => names.length > 65_535);
  if (crowded)
    throw new InputError(`${path}: the channel ${crowded.name} is past a PNG's limit of 65,535 ids; use .exr`);

  async function* scanlines(layer: Layer): AsyncGenerator<Uint8Array> {
    const isColour = layer.width === 3;
    const [low, high] = layer.channel ? [0, 65_535] : range;
    const length = width * (isColour ? 3 : 2);
    let [above, bytes] = [new Uint8Array(length), new Uint8Array(length)];
    let writer = new ByteWriter();
    for await (const lines of atlas.strips(layer, isColour ? 'uint8' : 'float32')) {
      for (const line of lines) {
        if (isColour) bytes.set(line);
        else toGreys(line, low, 65_535 / (high - low), bytes);
        subtractFrom(bytes, above);
        writer.u8(DIFFERENCE_FROM_ABOVE).raw(above);
        [above, bytes] = [bytes, above];
        if (writer.length < CHUNK_BYTES) continue;
        yield writer.bytes();
        writer = new ByteWriter();
      }
    }
    yield writer.bytes();
  }

  async function* chunks(layer: Layer): AsyncGenerator<Uint8Array> {
    yield new ByteWriter().u8(0x89).text('PNG\r\n\x1a\n').bytes();
    const pixel = layer.width === 3 ? RGB : GREY;
    yield pngChunk('IHDR', Uint8Array.of(...bigEndian(width), ...bigEndian(height), ...pixel, 0, 0, 0));
    for await (const data of deflated(scanlines(layer), 'zlib')) yield pngChunk('IDAT', data);
    yield pngChunk('IEND', new Uint8Array(0));
  }
  const files = layersOf(path, volume, { compute }, task).map((layer) => ({ path: layer.path, chunks: chunks(layer) }));
  return [...files, sidecar(path, volume, { columns, rows, range })];
}

function toGreys(line: Float32Array, low: number, scale: number, bytes: Uint8Array): void {
  for (let x = 0; x < line.length; x++) {
    const grey = Math.round((line[x] - low) * scale);
    bytes[2 * x] = grey >> 8;
    bytes[2 * x + 1] = grey;
  }
}

/** Each byte of `above` becomes its difference from that of `bytes`. */
function subtractFrom(bytes: Uint8Array, above: Uint8Array): void {
  for (let at = 0; at < bytes.length; at++) above[at] = bytes[at] - above[at];
}

function rangeOf(volume: Volume): [low: number, high: number] {
  if (volume.kind === 'occupancy' || volume.kind === 'fog') return [0, 1];
  const [low, high] = valueRange(volume);
  if (volume.kind === 'sdf') return [Math.min(low, -high), Math.max(-low, high)];
  return [low, high > low ? high : low + 1];
}

function pngChunk(type: string, data: Uint8Array): Uint8Array {
  const writer = new ByteWriter()
    .u8(...bigEndian(data.length))
    .text(type)
    .raw(data);
  return writer.u8(...bigEndian(crc32(writer.bytes().subarray(4)))).bytes();
}

function bigEndian(value: number): number[] {
  return [24, 16, 8, 0].map((shift) => (value >>> shift) & 255);
}

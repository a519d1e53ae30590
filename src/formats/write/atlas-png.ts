import type { Task } from '../../core/task.ts';
import { valueRange } from '../../volume/ops/value-range.ts';
import type { Volume } from '../../volume/volume.ts';
import { crc32 } from '../crc32.ts';
import type { OutputFile } from '../file.ts';
import { atlasOf } from './atlas.ts';
import { ByteWriter, CHUNK_BYTES } from './bytes.ts';
import { deflated } from './deflate.ts';
import type { WriteOptions } from './options.ts';
import { sidecar } from './sidecar.ts';

const DIFFERENCE_FROM_ABOVE = 2;

/**
 * 16-bit grey, from black at the sidecar's `range[0]` to white at `range[1]`. A signed distance has its surface at
 * mid-grey. It is streamed, as an atlas can be hundreds of megabytes.
 */
export function write(path: string, volume: Volume, _options: WriteOptions, task: Task): OutputFile[] {
  const atlas = atlasOf(path, volume, task);
  const { columns, rows, width, height } = atlas;
  const [low, high] = rangeOf(volume);

  function* scanlines(): Generator<Uint8Array> {
    const above = new Uint16Array(width);
    const scale = 65_535 / (high - low);
    let writer = new ByteWriter();
    for (const line of atlas.lines()) {
      const bytes = new Uint8Array(2 * width);
      for (let x = 0; x < width; x++) {
        const grey = Math.round((line[x] - low) * scale);
        bytes[2 * x] = (grey >> 8) - (above[x] >> 8);
        bytes[2 * x + 1] = grey - above[x];
        above[x] = grey;
      }
      if (writer.u8(DIFFERENCE_FROM_ABOVE).raw(bytes).length < CHUNK_BYTES) continue;
      yield writer.bytes();
      writer = new ByteWriter();
    }
    yield writer.bytes();
  }

  function* chunks(): Generator<Uint8Array> {
    yield new ByteWriter().u8(0x89).text('PNG\r\n\x1a\n').bytes();
    yield pngChunk('IHDR', Uint8Array.of(...bigEndian(width), ...bigEndian(height), 16, 0, 0, 0, 0));
    for (const data of deflated(scanlines(), 'zlib')) yield pngChunk('IDAT', data);
    yield pngChunk('IEND', new Uint8Array(0));
  }
  return [{ path, chunks: chunks() }, sidecar(path, volume, { columns, rows, range: [low, high] })];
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

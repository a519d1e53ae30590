import type { Task } from '../../core/task.ts';
import type { Volume } from '../../volume/volume.ts';
import type { OutputFile } from '../file.ts';
import { ByteWriter } from './bytes.ts';
import type { SampleType } from './dense.ts';
import { layersOf, type Layer } from './layers.ts';
import type { WriteOptions } from './options.ts';
import { sidecar } from './sidecar.ts';

const descriptions = { uint8: '|u1', int32: '<i4', float16: '<f2', float32: '<f4' };
const PREFIX_BYTES = 10;

export function npyHeader(type: SampleType, shape: readonly number[]): Uint8Array {
  const fields = `{'descr': '${descriptions[type]}', 'fortran_order': False, 'shape': (${shape.join(', ')},), }`;
  const length = Math.ceil((PREFIX_BYTES + fields.length + 1) / 64) * 64 - PREFIX_BYTES;
  const header = new ByteWriter()
    .u8(0x93)
    .text('NUMPY')
    .u8(1, 0, length & 255, length >> 8);
  return header.text(`${fields.padEnd(length - 1)}\n`).bytes();
}

/** An array indexed [x, y, z], and one beside it for each channel. */
export function write(path: string, volume: Volume, options: WriteOptions, task: Task): OutputFile[] {
  async function* chunks(layer: Layer): AsyncGenerator<Uint8Array> {
    yield npyHeader(layer.type, layer.width > 1 ? [...volume.grid.size, layer.width] : volume.grid.size);
    yield* layer.chunks('z');
  }
  const files = layersOf(path, volume, options, task).map((layer) => ({ path: layer.path, chunks: chunks(layer) }));
  return [...files, sidecar(path, volume)];
}

import type { Task } from '../../core/task.ts';
import type { Volume } from '../../volume/volume.ts';
import type { OutputFile } from '../file.ts';
import { atlasOf, type Atlas } from './atlas.ts';
import { bytesOf, ByteWriter } from './bytes.ts';
import { zipped } from './deflate.ts';
import { toHalves } from './half.ts';
import { layersOf, type Layer } from './layers.ts';
import type { WriteOptions } from './options.ts';
import { sidecar } from './sidecar.ts';

/** One value goes into all three, because some readers refuse an image with one channel. */
const channels = ['B', 'G', 'R'];
const ZIP_EACH_LINE = 2;

/** An atlas of the values themselves, in scan lines, and one beside it for each channel. Colour is linear. */
export function write(path: string, volume: Volume, options: WriteOptions, task: Task): OutputFile[] {
  const atlas = atlasOf(path, volume, task);
  const { columns, rows, width, height } = atlas;
  const { compress } = options;

  async function* blocks(layer: Layer, half: boolean): AsyncGenerator<Uint8Array> {
    const planes = new Float32Array(channels.length * width);
    let y = 0;
    for await (const lines of atlas.strips(layer)) {
      for (const line of lines) {
        for (let plane = 0; plane < channels.length; plane++) {
          if (layer.width === 1) planes.set(line, plane * width);
          else for (let x = 0; x < width; x++) planes[plane * width + x] = line[3 * x + 2 - plane];
        }
        const pixels = bytesOf(half ? toHalves(planes) : planes);
        yield new ByteWriter()
          .i32(y++)
          .sized(compress ? packed(pixels) : pixels)
          .bytes();
      }
    }
  }

  async function* chunks(layer: Layer): AsyncGenerator<Uint8Array> {
    // Halves count only up to 2048.
    const half = Boolean(options.half) && layer.type !== 'int32';
    // The header lists where each line starts, so zipped lines are made first.
    const held: Uint8Array[] = [];
    for await (const block of compress ? blocks(layer, half) : []) {
      held.push(block.slice());
      await task.pause();
    }
    const header = headerOf(atlas, { half, compress });
    const plainBytes = 8 + channels.length * width * (half ? 2 : 4);
    for (let y = 0, at = header.length + 8 * height; y < height; at += held[y++]?.length ?? plainBytes) header.i64(at);
    yield header.bytes();
    yield* compress ? held : blocks(layer, half);
  }
  const files = layersOf(path, volume, options, task).map((layer) => ({ path: layer.path, chunks: chunks(layer) }));
  return [...files, sidecar(path, volume, { columns, rows })];
}

function headerOf({ width, height }: Atlas, { half, compress }: WriteOptions): ByteWriter {
  const list = new ByteWriter();
  for (const name of channels) list.text(`${name}\0`).i32(half ? 1 : 2, 0, 1, 1);
  const window = Int32Array.of(0, 0, width - 1, height - 1);
  const attributes: [name: string, type: string, value: ArrayBufferView][] = [
    ['channels', 'chlist', list.u8(0).bytes()],
    ['compression', 'compression', Uint8Array.of(compress ? ZIP_EACH_LINE : 0)],
    ['dataWindow', 'box2i', window],
    ['displayWindow', 'box2i', window],
    ['lineOrder', 'lineOrder', Uint8Array.of(0)],
    ['pixelAspectRatio', 'float', Float32Array.of(1)],
    ['screenWindowCenter', 'v2f', Float32Array.of(0, 0)],
    ['screenWindowWidth', 'float', Float32Array.of(1)],
  ];
  const header = new ByteWriter().i32(20_000_630, 2);
  for (const [name, type, value] of attributes) header.text(`${name}\0${type}\0`).sized(value);
  return header.u8(0);
}

/** Even bytes before odd ones, each as its difference from the last, zipped. A line that would not shrink stays as it is. */
function packed(pixels: Uint8Array): Uint8Array {
  const half = pixels.length / 2;
  const differences = new Uint8Array(pixels.length);
  for (let at = 0, last = 128; at < pixels.length; at++) {
    const byte = pixels[at < half ? 2 * at : 2 * (at - half) + 1];
    differences[at] = byte - last + 128;
    last = byte;
  }
  const small = zipped(differences);
  return small.length < pixels.length ? small : pixels;
}

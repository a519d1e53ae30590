import type { Task } from '../../core/task.ts';
import type { Volume } from '../../volume/volume.ts';
import type { OutputFile } from '../file.ts';
import { ByteWriter } from './bytes.ts';
import { sampleBytes } from './dense.ts';
import { layersOf, type Layer } from './layers.ts';
import type { WriteOptions } from './options.ts';
import { sidecar } from './sidecar.ts';

/** Vulkan's numbers for textures of one component and of four: R16_SFLOAT, R32_SFLOAT, R8G8B8A8_SRGB and so on. */
const formats = { uint8: { 1: 0, 4: 43 }, float16: { 1: 76, 4: 97 }, float32: { 1: 100, 4: 109 } };
const DESCRIPTOR_AT = 104;
/** Of a sample in the descriptor: which component it is, and how it is to be read. */
const COMPONENTS = [0, 1, 2, 15];
const SIGNED_FLOAT = 0xc0;
const LINEAR = 0x10;

/** A 3D texture of one level, and one beside it for each channel. Graphics cards have no textures of three components, so those get four. */
export function write(path: string, volume: Volume, options: WriteOptions, task: Task): OutputFile[] {
  const { size } = volume.grid;

  async function* chunks(layer: Layer): AsyncGenerator<Uint8Array> {
    const isColour = layer.channel?.role === 'colour';
    const type = isColour ? 'uint8' : layer.type === 'float16' || layer.type === 'uint8' ? 'float16' : 'float32';
    const count = layer.width === 1 ? 1 : 4;
    const bytes = sampleBytes[type];
    const texel = count * bytes;
    const length = size[0] * size[1] * size[2] * texel;
    const descriptorBytes = 28 + 16 * count;
    const alignment = Math.max(texel, 4);
    const dataAt = Math.ceil((DESCRIPTOR_AT + descriptorBytes) / alignment) * alignment;
    const [layers, faces, levels, supercompression] = [0, 1, 1, 0];
    const header = new ByteWriter().u8(0xab).text('KTX 20').u8(0xbb).text('\r\n\x1a\n');
    header.i32(formats[type][count], bytes, ...size, layers, faces, levels, supercompression);
    header.i32(DESCRIPTOR_AT, descriptorBytes, 0, 0).i64(0, 0).i64(dataAt, length, length);
    // The basic descriptor block, version 2: RGB, linear or sRGB, then its samples.
    header
      .i32(descriptorBytes, 0)
      .u8(2, 0, descriptorBytes - 4, 0)
      .u8(1, 1, isColour ? 2 : 1, 0)
      .i32(0)
      .i64(texel);
    for (let n = 0; n < count; n++) {
      header
        .u8(8 * bytes * n, 0, 8 * bytes - 1, COMPONENTS[n] | (isColour ? (n === 3 ? LINEAR : 0) : SIGNED_FLOAT))
        .i32(0);
      if (isColour) header.i32(0, 255);
      else header.f32(-1, 1);
    }
    yield header.raw(new Uint8Array(dataAt - header.length)).bytes();
    yield* layer.chunks('x', type, count);
  }
  const files = layersOf(path, volume, options, task).map((layer) => ({ path: layer.path, chunks: chunks(layer) }));
  return [...files, sidecar(path, volume)];
}

import type { Volume } from '../../volume/volume.ts';
import type { OutputFile } from '../file.ts';
import { ByteWriter } from './bytes.ts';
import { denseChunks, sampleBytes } from './dense.ts';
import type { WriteOptions } from './options.ts';
import { sidecar } from './sidecar.ts';

/** Vulkan's R16_SFLOAT and R32_SFLOAT. */
const formats = { float16: 76, float32: 100 };
const DESCRIPTOR_AT = 104;
const DESCRIPTOR_BYTES = 44;
const RED_SIGNED_FLOAT = 0xc0;

/** A 3D texture of one channel and one level. */
export function write(path: string, volume: Volume, { half }: WriteOptions): OutputFile[] {
  const { size } = volume.grid;
  const type = half || volume.kind === 'occupancy' ? 'float16' : 'float32';
  const texel = sampleBytes[type];
  const length = size[0] * size[1] * size[2] * texel;
  const [layers, faces, levels, supercompression] = [0, 1, 1, 0];
  const header = new ByteWriter().u8(0xab).text('KTX 20').u8(0xbb).text('\r\n\x1a\n');
  header.i32(formats[type], texel, ...size, layers, faces, levels, supercompression);
  header.i32(DESCRIPTOR_AT, DESCRIPTOR_BYTES, 0, 0).i64(0, 0);
  header.i64(DESCRIPTOR_AT + DESCRIPTOR_BYTES, length, length);
  // The basic descriptor block, version 2: linear RGB, then its one sample.
  header
    .i32(DESCRIPTOR_BYTES, 0)
    .u8(2, 0, DESCRIPTOR_BYTES - 4, 0)
    .u8(1, 1, 1, 0)
    .i32(0)
    .i64(texel);
  header
    .u8(0, 0, 8 * texel - 1, RED_SIGNED_FLOAT)
    .i32(0)
    .f32(-1, 1);
  function* chunks(): Generator<Uint8Array> {
    yield header.bytes();
    yield* denseChunks(volume, 'x', type);
  }
  return [{ path, chunks: chunks() }, sidecar(path, volume)];
}

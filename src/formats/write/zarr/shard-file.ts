import Zstd from 'numcodecs/zstd';
import type { Vec3 } from '../../../core/vector.ts';
import { bytesOf } from '../bytes.ts';
import { toHalves } from '../half.ts';
import { CHUNK, ZSTD_LEVEL, type Content } from './layout.ts';
import type { Chunk } from './pyramid.ts';

const zstd = Zstd.fromConfig({ id: 'zstd', level: ZSTD_LEVEL });

/** One file of Zarr's sharding codec: compressed chunks, then each one's offset and length, then a checksum of those. */
export class ShardFile {
  private readonly content: Content;
  private readonly width: number;
  private readonly across: number;
  private readonly index: BigUint64Array;
  private readonly parts: Uint8Array[] = [];
  /** Uniform chunks of one value share their bytes. */
  private readonly uniform = new Map<number, readonly bigint[]>();
  private length = 0;

  constructor(side: number, content: Content) {
    this.content = content;
    this.width = Math.min(side, CHUNK);
    this.across = side / this.width;
    // All bits set stands for a chunk that is left out.
    this.index = new BigUint64Array(2 * this.across ** 3).fill(2n ** 64n - 1n);
  }

  async add([x, y, z]: Vec3, chunk: Chunk): Promise<void> {
    let span = typeof chunk === 'number' ? this.uniform.get(chunk) : undefined;
    if (!span) {
      const values = typeof chunk === 'number' ? new Float32Array(this.width ** 3).fill(chunk) : chunk;
      const bytes = await zstd.encode(this.bytesOf(values));
      span = [BigInt(this.length), BigInt(bytes.length)];
      if (typeof chunk === 'number') this.uniform.set(chunk, span);
      this.parts.push(bytes);
      this.length += bytes.length;
    }
    this.index.set(span, 2 * (x + this.across * (y + this.across * z)));
  }

  /** Nothing if it has no chunk. */
  bytes(): Uint8Array | undefined {
    if (this.parts.length === 0) return undefined;
    const index = bytesOf(this.index);
    const file = new Uint8Array(this.length + index.length + 4);
    let at = 0;
    for (const part of [...this.parts, index, bytesOf(Uint32Array.of(crc32c(index)))]) {
      file.set(part, at);
      at += part.length;
    }
    return file;
  }

  private bytesOf(values: Float32Array): Uint8Array {
    if (this.content.type === 'float16') return bytesOf(toHalves(values));
    if (this.content.type === 'float32') return bytesOf(values);
    // A coarse voxel is occupied if half of its fine ones are.
    const bytes = new Uint8Array(values.length);
    for (let n = 0; n < values.length; n++) bytes[n] = values[n] + 0.5;
    return bytes;
  }
}

/** Castagnoli's polynomial, with its bits reversed. */
const CASTAGNOLI = 0x82f63b78;

function crc32c(bytes: Uint8Array): number {
  let crc = -1;
  for (let at = 0; at < bytes.length; at++) {
    crc ^= bytes[at];
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (CASTAGNOLI & -(crc & 1));
  }
  return ~crc >>> 0;
}

import type { Frames } from '../../../compute/zarr-kernels.ts';
import { bytesOf } from '../bytes.ts';

/** One file of Zarr's sharding codec: compressed chunks, then each one's offset and length, then a checksum of those. */
export function shardFile(frames: Frames): Uint8Array {
  // Two words for each of the 64-bit numbers. All bits set stands for a chunk that is left out.
  const words = new Int32Array(4 * frames.length).fill(-1);
  const offsets = new Map<Uint8Array, number>();
  let length = 0;
  frames.forEach((frame, chunk) => {
    if (!frame) return;
    if (!offsets.has(frame)) {
      offsets.set(frame, length);
      length += frame.length;
    }
    words.set([offsets.get(frame)!, 0, frame.length, 0], 4 * chunk);
  });
  const index = bytesOf(words);
  const file = new Uint8Array(length + index.length + 4);
  for (const [frame, offset] of offsets) file.set(frame, offset);
  file.set(index, length);
  file.set(bytesOf(Uint32Array.of(crc32c(index))), length + index.length);
  return file;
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

import { viewOf } from '../../reader.ts';
import { unpackLz4 } from './lz4.ts';

const HEADER_BYTES = 16;
const SHUFFLED = 0x01;
const STORED = 0x02;
const UNSPLIT = 0x10;
const LZ4 = 1;
/** From this many values on, a whole block has a stream for each of their bytes. */
const SPLIT_VALUES = 128;

let shuffled = new Uint8Array(0);

/** Fills `output` from a Blosc 1 frame of LZ4, which is what OpenVDB writes. False if the frame is damaged or holds another length. */
export function unpackBlosc(frame: Uint8Array, output: Uint8Array): boolean {
  if (frame.length < HEADER_BYTES) return false;
  const view = viewOf(frame);
  const [flags, size, blockBytes] = [frame[2], frame[3], view.getUint32(8, true)];
  if (output.length === 0) return true;
  const total = view.getUint32(4, true);
  if (total !== output.length) return false;
  if (flags & STORED) {
    output.set(frame.subarray(HEADER_BYTES, HEADER_BYTES + total));
    return frame.length >= HEADER_BYTES + total;
  }
  if (flags >> 5 !== LZ4 || size === 0 || blockBytes === 0) return false;
  if (shuffled.length < total) shuffled = new Uint8Array(total);
  for (let start = 0, entry = HEADER_BYTES; start < total; start += blockBytes, entry += 4) {
    if (entry + 4 > frame.length) return false;
    const length = Math.min(blockBytes, total - start);
    const split = !(flags & UNSPLIT) && length === blockBytes && size <= 16 && length / size >= SPLIT_VALUES;
    const stream = split ? length / size : length;
    if (!Number.isInteger(stream)) return false;
    for (let done = 0, at = view.getUint32(entry, true); done < length; done += stream) {
      if (at + 4 > frame.length) return false;
      const packed = frame.subarray(at + 4, (at += 4 + view.getUint32(at, true)));
      if (packed.length === stream) shuffled.set(packed, done);
      else if (unpackLz4(packed, shuffled.subarray(done, done + stream)) !== stream) return false;
    }
    const count = flags & SHUFFLED ? Math.floor(length / size) : 0;
    for (let byte = 0, from = 0; byte < size; byte++)
      for (let to = start + byte, end = from + count; from < end; to += size) output[to] = shuffled[from++];
    output.set(shuffled.subarray(count * size, length), start + count * size);
  }
  return true;
}

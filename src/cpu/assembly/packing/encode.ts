// A node's values as a VDB file holds them: as they are or as halves, and bare or in a Blosc frame.
import { compressLz4, copyLoosely, TABLE_BYTES } from './lz4';

const HEADER_BYTES = 16;
/** Blosc's version 2, its codec's version 1, and the flags for byte-shuffled LZ4. */
const SIGNATURE = 2 | (1 << 8) | ((0x01 | (1 << 5)) << 16);
/** From this many values on, each of their bytes has a stream of its own. */
const SPLIT_VALUES = 128;

/** In place. As `toHalves` of formats/write/half.ts, nothing rounds to zero. */
function narrow(values: usize, count: i32): void {
  for (let n = 0; n < count; n += 4) {
    const bits = v128.load(values + (n << 2));
    const size = f32x4.abs(bits);
    const odd = v128.and(i32x4.shr_u(size, 13), i32x4.splat(1));
    const normal = i32x4.shr_s(i32x4.add(i32x4.add(size, i32x4.splat(0xfff - 0x38000000)), odd), 13);
    const steps = i32x4.trunc_sat_f32x4_s(f32x4.nearest(f32x4.mul(size, f32x4.splat(16777216))));
    const half = v128.bitselect(
      i32x4.max_s(steps, i32x4.splat(1)),
      i32x4.min_s(normal, i32x4.splat(0x7bff)),
      i32x4.lt_s(size, i32x4.splat(0x38800000)),
    );
    const signed = v128.or(half, v128.and(i32x4.shr_u(bits, 16), i32x4.splat(0x8000)));
    const kept = v128.andnot(signed, i32x4.eq(size, i32x4.splat(0)));
    v128.store64_lane(values + (n << 1), i16x8.narrow_i32x4_u(kept, kept), 0);
  }
}

/** The first bytes of all values, then their second bytes, and so on. */
function shuffle(values: usize, count: i32, size: i32, to: usize): void {
  let n = 0;
  for (; size == 4 && n + 4 <= count; n += 4) {
    const four = v128.load(values + (n << 2));
    const turned = i8x16.shuffle(four, four, 0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15);
    v128.store32_lane(to + n, turned, 0);
    v128.store32_lane(to + count + n, turned, 1);
    v128.store32_lane(to + 2 * count + n, turned, 2);
    v128.store32_lane(to + 3 * count + n, turned, 3);
  }
  for (; size == 2 && n + 8 <= count; n += 8) {
    const eight = v128.load(values + (n << 1));
    const turned = i8x16.shuffle(eight, eight, 0, 2, 4, 6, 8, 10, 12, 14, 1, 3, 5, 7, 9, 11, 13, 15);
    v128.store64_lane(to + n, turned, 0);
    v128.store64_lane(to + count + n, turned, 1);
  }
  for (; n < count; n++)
    for (let byte = 0; byte < size; byte++) store<u8>(to + byte * count + n, load<u8>(values + n * size + byte));
}

/** Writes a Blosc frame of one block, and returns its length. */
function blosc(values: usize, count: i32, size: i32, frame: usize, scratch: usize): i32 {
  const bytes = count * size;
  const shuffled = scratch + TABLE_BYTES;
  // What an earlier node left in the table would make the file depend on which thread packed it.
  for (let n = 0; n < TABLE_BYTES; n += 16) v128.store(scratch + n, i32x4.splat(0));
  shuffle(values, count, size, shuffled);
  const stream = count >= SPLIT_VALUES ? count : bytes;
  let at = frame + HEADER_BYTES + 4;
  for (let start = shuffled; start < shuffled + bytes; start += stream) {
    const length = min(<i32>(compressLz4(start, start + stream, at + 4, scratch) - at - 4), stream);
    if (length == stream) copyLoosely(at + 4, start, stream);
    store<i32>(at, length);
    at += 4 + length;
  }
  // After the signature: the plain size, that of the one block, the frame's size, and where the block starts.
  store<i32>(frame, SIGNATURE | (size << 24));
  v128.store(frame + 4, i32x4(bytes, bytes, <i32>(at - frame), HEADER_BYTES + 4));
  return <i32>(at - frame);
}

/**
 * Encodes `count` words at `values`, which it may overwrite, and returns the length of the result. `scratch` needs 4 KiB
 * more than the words, and `output` a 64th and 128 bytes more.
 */
export function encodeValues(values: usize, count: i32, half: i32, compress: i32, output: usize, scratch: usize): i32 {
  if (half && count == 0) return 0;
  if (half) narrow(values, count);
  const size = half ? 2 : 4;
  const bytes = count * size;
  if (!compress) {
    copyLoosely(output, values, bytes);
    return bytes;
  }
  const packed = count > 0 ? blosc(values, count, size, output + 8, scratch) : 0;
  // A length below zero announces bare values.
  store<i64>(output, packed < bytes ? packed : -bytes);
  if (packed >= bytes) copyLoosely(output + 8, values, bytes);
  return 8 + min(packed, bytes);
}

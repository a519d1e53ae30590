// Compresses a cube of voxels as a Zstandard frame of one block. A general compressor has to search for repeats; here
// nearly all lie one voxel, one row or one plane back. A small hash table finds those of slanted planes and of symmetries.
import { copyLoosely } from '../packing/lz4';
import { LITERALS_SCRATCH, putLiterals } from './literals';
import { beginSequences, putSequences, SEQUENCE_BYTES, setSequence } from './sequences';

/** The most that a block holds, which is 32³ floats. */
export const BLOCK_BYTES = 131072;
const MOST_SEQUENCES = 32511;
const HEADER_BYTES = 12;
/** A shorter match, in bytes, costs more than its literals. One from the table has to be this much longer than one nearby, to pay for its offset. */
const SHORTEST = 4;
/** The same for whole bytes, which have few values and so are cheap as literals. */
const SHORTEST_OF_BYTES = 7;
const HASH_BITS = 12;

const HASHES = LITERALS_SCRATCH;
const LITERALS = HASHES + (4 << HASH_BITS);
const SEQUENCES = LITERALS + BLOCK_BYTES + 64;
export const ZSTD_SCRATCH = SEQUENCES + (MOST_SEQUENCES + 1) * SEQUENCE_BYTES;
/** The room that a frame needs while it is made. In the end it is no more than `HEADER_BYTES` longer than the values. */
export const FRAME_ROOM = 4 * BLOCK_BYTES;

/** How many bytes from `at` on repeat those `offset` before, if the first four do. */
// @inline
function matchLength(start: usize, at: usize, end: usize, offset: i32): i32 {
  if (at - start < <usize>offset || load<u32>(at - offset) !== load<u32>(at)) return 0;
  let from = at;
  for (let same = 16; same === 16 && from < end; from += same)
    same = ctz(~i8x16.bitmask(i8x16.eq(v128.load(from - offset), v128.load(from))));
  return <i32>(min(from, end) - at);
}

/** Writes the literals and the sequences at `block`, and returns where they end. */
function putBlock(start: usize, end: usize, width: i32, size: i32, block: usize, scratch: usize): usize {
  // What an earlier chunk left in the table would make the file depend on which thread packed it.
  memory.fill(scratch + HASHES, 0, 4 << HASH_BITS);
  beginSequences();
  const row = size * width;
  const shortest = size === 1 ? SHORTEST_OF_BYTES : SHORTEST;
  let literals = scratch + LITERALS;
  let count = 0;
  let written = start;
  for (let at = start + size; at + SHORTEST <= end && count < MOST_SEQUENCES;) {
    const inRow = matchLength(start, at, end, size);
    const inPlane = matchLength(start, at, end, row);
    const inCube = matchLength(start, at, end, row * width);
    let length = max(inRow, max(inPlane, inCube));
    let offset = length === inRow ? size : length === inPlane ? row : row * width;
    const entry = scratch + HASHES + 4 * ((load<u32>(at) * 0x9e3779b1) >>> (32 - HASH_BITS));
    const back = <i32>(at - start) - load<i32>(entry);
    store<i32>(entry, <i32>(at - start));
    const far = matchLength(start, at, end, back);
    if (far >= length + shortest) {
      length = far;
      offset = back;
    }
    length &= -size;
    if (length < shortest) {
      at += size;
      continue;
    }
    copyLoosely(literals, written, at - written);
    literals += at - written;
    setSequence(scratch + SEQUENCES + SEQUENCE_BYTES * count++, <i32>(at - written), offset, length);
    at += length;
    written = at;
  }
  copyLoosely(literals, written, end - written);
  const middle = putLiterals(
    scratch + LITERALS,
    <i32>(literals + (end - written) - scratch - LITERALS),
    block,
    scratch,
  );
  return putSequences(scratch + SEQUENCES, count, middle, scratch);
}

/** Compresses `width`³ values of `size` bytes, and returns the frame's length. */
export function compress(values: usize, width: i32, size: i32, frame: usize, scratch: usize): i32 {
  const bytes = width * width * width * size;
  const block = frame + HEADER_BYTES;
  const length = min(<i32>(putBlock(values, values + bytes, width, size, block, scratch) - block), bytes);
  if (length === bytes) memory.copy(block, values, bytes);
  // The magic number; one segment, whose size follows in four bytes; and the last block, compressed or as it is.
  const header = 1 | (length < bytes ? 4 : 0) | (length << 3);
  store<u32>(frame, 0xfd2fb528);
  store<u8>(frame, 0xa0, 4);
  store<i32>(frame, bytes, 5);
  store<u16>(frame, header, 9);
  store<u8>(frame, header >> 16, 11);
  return HEADER_BYTES + length;
}

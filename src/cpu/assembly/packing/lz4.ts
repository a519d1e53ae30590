// LZ4's block format, by a greedy search that keeps one earlier place for each hash.
const HASH_BITS = 10;
export const TABLE_BYTES = 4 << HASH_BITS;
const SHORTEST_MATCH = 4;

// @inline
function entryOf(table: usize, at: usize): usize {
  return table + (((load<u32>(at) * 0x9e3779b1) >>> (32 - HASH_BITS)) << 2);
}

/** Copies in steps of 16, so it may write up to 15 bytes too many. */
// @inline
export function copyLoosely(to: usize, from: usize, bytes: usize): void {
  for (let n: usize = 0; n < bytes; n += 16) v128.store(to + n, v128.load(from + n));
}

/** The part of a length that its four bits in the token cannot hold. */
// @inline
function putExcess(length: i32, at: usize): usize {
  for (let rest = length - 15; rest >= 0; rest -= 255) store<u8>(at++, min(rest, 255));
  return at;
}

// @inline
function putLiterals(from: usize, to: usize, match: i32, at: usize): usize {
  const count = <i32>(to - from);
  store<u8>(at, (min(count, 15) << 4) | min(match, 15));
  const start = putExcess(count, at + 1);
  copyLoosely(start, from, count);
  return start + count;
}

// @inline
function matchLength(earlier: usize, from: usize, limit: usize): i32 {
  let length = 0;
  let same = 16;
  while (same == 16 && from + length < limit) {
    same = ctz(~i8x16.bitmask(i8x16.eq(v128.load(earlier + length), v128.load(from + length))));
    length += same;
  }
  return min(length, <i32>(limit - from));
}

/** Writes the block at `at`, and returns where it ends. The table may hold places before `start`, but none after it. */
export function compressLz4(start: usize, end: usize, at: usize, table: usize): usize {
  let written = start;
  let from = start;
  // The format wants no match to start within 12 bytes of the end, nor to reach into the last 5.
  while (from + 12 < end) {
    const entry = entryOf(table, from);
    let earlier = load<usize>(entry);
    store<usize>(entry, from);
    if (earlier < start || from - earlier > 0xffff || load<u32>(earlier) != load<u32>(from)) {
      // The low bytes of floats are noise, so the steps grow while nothing is found.
      from += 1 + ((from - written) >> 6);
      continue;
    }
    let length = matchLength(earlier, from, end - 5);
    while (from > written && earlier > start && load<u8>(earlier - 1) == load<u8>(from - 1)) {
      earlier--;
      from--;
      length++;
    }
    at = putLiterals(written, from, length - SHORTEST_MATCH, at);
    store<u16>(at, <u16>(from - earlier));
    at = putExcess(length - SHORTEST_MATCH, at + 2);
    from += length;
    written = from;
    store<usize>(entryOf(table, from - 2), from - 2);
  }
  return putLiterals(written, end, 0, at);
}

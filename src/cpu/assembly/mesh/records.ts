// For kernels that find an unknown number of records, whose order must not depend on threads. `ranges` gets a count for each chunk.
// The records go to pages, which src/cpu/mesh/records.ts then puts in order. If those run out, the kernel is run again with an
// `output`, and `ranges` then holds each chunk's start and end in it.

/** Before `ranges` lie the address of the pages, how many there are, and how many were asked for. */
const PAGES = 16;
/** A page begins with its chunk and the number of its first record in that. */
const PAGE_BYTES = 2048;
const HEAD = 16;

let cursor: usize = 0;
let end: usize = 0;
let found: u32 = 0;
let owner = 0;
let book: usize = 0;

/** False when the chunk is known to have nothing to write. */
// @inline
export function beginRecords(chunk: i32, ranges: usize, output: usize, recordBytes: i32): bool {
  const start = load<u32>(ranges + (chunk << 2));
  found = 0;
  owner = chunk;
  book = ranges - PAGES;
  cursor = output ? output + start * recordBytes : 0;
  end = output ? usize.MAX_VALUE : 0;
  return !output || load<u32>(ranges + (chunk << 2), 4) > start;
}

function turnPage(): void {
  const capacity = load<i32>(book, 4);
  cursor = end = 0;
  if (load<i32>(book, 8) > capacity) return;
  const page = atomic.add<i32>(book, 1, 8);
  if (page >= capacity) return;
  const at = load<usize>(book) + page * PAGE_BYTES;
  store<i32>(at, owner);
  store<u32>(at, found, 4);
  cursor = at + HEAD;
  end = at + PAGE_BYTES;
}

/** Where to write the next record, or 0 if it is only counted. */
// @inline
export function nextRecord(recordBytes: i32): usize {
  if (cursor + recordBytes > end) turnPage();
  const at = cursor;
  found++;
  if (at) cursor = at + recordBytes;
  return at;
}

// @inline
export function endRecords(chunk: i32, ranges: usize, output: usize): void {
  if (!output) store<u32>(ranges + (chunk << 2), found);
}

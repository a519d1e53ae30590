// Kernels that find an unknown number of records run twice: first they count for each chunk, then they write. So the
// order of the records does not depend on threads. `ranges` holds a chunk's count, and then its start and end.

let cursor: usize = 0;
let found: u32 = 0;

/** False when the chunk is known to have nothing to write. */
// @inline
export function beginRecords(chunk: i32, ranges: usize, output: usize, recordBytes: i32): bool {
  const start = load<u32>(ranges + (chunk << 2));
  found = 0;
  cursor = output ? output + start * recordBytes : 0;
  return !output || load<u32>(ranges + (chunk << 2), 4) > start;
}

/** Where to write the next record, or 0 while counting. */
// @inline
export function nextRecord(recordBytes: i32): usize {
  const at = cursor;
  found++;
  if (at) cursor = at + recordBytes;
  return at;
}

// @inline
export function endRecords(chunk: i32, ranges: usize, output: usize): void {
  if (!output) store<u32>(ranges + (chunk << 2), found);
}

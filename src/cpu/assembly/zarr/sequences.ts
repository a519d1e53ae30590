// The sequences of a Zstandard block (RFC 8878, section 3.1.1.3.2). Each copies some literals, and then a match.
//
// Here one has three words: its literals, its offset and its match. Each has a code in its lowest 6 bits, then 5 bits that
// say how many more it needs, and those.
import { closeBackwardBits, highestBit, openBits, putBits, setWord, wordAt } from './bits';
import { buildTable, clearCounts, countSymbol, firstState, FSE_BYTES, putSymbol } from './fse';

export const SEQUENCE_BYTES = 12;
const SHORTEST_MATCH = 3;

/** The offsets that a reader remembers, the latest first. */
let recent = 0;
let older = 0;
let oldest = 0;

// @inline
export function beginSequences(): void {
  recent = 1;
  older = 4;
  oldest = 8;
}

// @inline
function field(code: i32, value: i32, bits: i32): i32 {
  return code | (bits << 6) | ((value & ((1 << bits) - 1)) << 11);
}

/** The first `direct` lengths are their own codes. Then four codes stand for 2 lengths each, two for 4, two for 8, and so on. */
// @inline
function lengthField(length: i32, direct: i32): i32 {
  const past = length - direct;
  if (past < 0) return length;
  if (past < 8) return field(direct + (past >> 1), length, 1);
  if (past < 16) return field(direct + 2 + (past >> 2), length, 2);
  if (past < 32) return field(direct + 4 + (past >> 3), length, 3);
  if (length < 2 * direct + 32) return field(direct + 6 + (past >> 4), length, 4);
  if (length < 4 * direct) return field(direct + 10, length, 5);
  return field(highestBit(length) + (direct === 16 ? 19 : 36), length, highestBit(length));
}

/** From 1 to 3 for an offset that is remembered, and else 3 more than it. Without literals, the latest is not among those. */
// @inline
function offsetValue(offset: i32, literals: i32): i32 {
  if (offset === recent && literals > 0) return 1;
  const value = offset === older ? 1 + <i32>(literals > 0) : offset === oldest ? 2 + <i32>(literals > 0) : offset + 3;
  if (offset !== older) oldest = older;
  older = recent;
  recent = offset;
  return value;
}

// @inline
export function setSequence(sequence: usize, literals: i32, offset: i32, match: i32): void {
  const value = offsetValue(offset, literals);
  setWord(sequence, 0, lengthField(literals, 16));
  setWord(sequence, 1, field(highestBit(value), value, highestBit(value)));
  setWord(sequence, 2, lengthField(match - SHORTEST_MATCH, 32));
}

// @inline
function codeOf(sequence: usize, index: i32): i32 {
  return wordAt(sequence, index) & 63;
}

// @inline
function putExtra(sequence: usize, index: i32): void {
  putBits(wordAt(sequence, index) >> 11, (wordAt(sequence, index) >> 6) & 31);
}

/** Writes the section for up to 32,511 sequences, and returns where it ends. `tables` has room for three. */
export function putSequences(sequences: usize, count: i32, at: usize, tables: usize): usize {
  if (count >= 128) store<u8>(at++, 128 + (count >> 8));
  store<u8>(at++, count);
  if (count === 0) return at;
  // Each of the three kinds has a table of its own.
  store<u8>(at++, 0b10101000);
  const log = count > 256 ? 8 : 6;
  for (let index = 0; index < 3; index++) {
    const table = tables + index * FSE_BYTES;
    clearCounts(table);
    for (let n = 0; n < count; n++) countSymbol(table, codeOf(sequences + n * SEQUENCE_BYTES, index));
    at = buildTable(table, count, log, at);
  }

  let sequence = sequences + (count - 1) * SEQUENCE_BYTES;
  let literals = firstState(tables, codeOf(sequence, 0));
  let offset = firstState(tables + FSE_BYTES, codeOf(sequence, 1));
  let match = firstState(tables + 2 * FSE_BYTES, codeOf(sequence, 2));
  openBits(at);
  for (;;) {
    putExtra(sequence, 0);
    putExtra(sequence, 2);
    putExtra(sequence, 1);
    if (sequence === sequences) break;
    sequence -= SEQUENCE_BYTES;
    offset = putSymbol(tables + FSE_BYTES, offset, codeOf(sequence, 1));
    match = putSymbol(tables + 2 * FSE_BYTES, match, codeOf(sequence, 2));
    literals = putSymbol(tables, literals, codeOf(sequence, 0));
  }
  putBits(match, log);
  putBits(offset, log);
  putBits(literals, log);
  return closeBackwardBits();
}

// Finite state entropy, Zstandard's tabled ANS (RFC 8878, section 4.1), for up to 64 symbols and 256 states.
import { addToWord, closeBits, highestBit, openBits, putBits, setWord, wordAt } from './bits';

/** A table begins with a word for each symbol: how often it occurs, and later how many states it has. */
const SYMBOLS = 64;
/** For each symbol: what, added to a state, gives the bits to write in its upper half; and where its next states lie. */
const BITS = 256;
const FIRSTS = 512;
const NEXT_STATES = 768;
/** A byte for each state. */
const OWNERS = 1792;
export const FSE_BYTES = 2048;

// @inline
export function clearCounts(table: usize): void {
  for (let at = 0; at < 4 * SYMBOLS; at += 16) v128.store(table + at, i32x4.splat(0));
}

// @inline
export function countSymbol(table: usize, symbol: i32): void {
  addToWord(table, symbol, 1);
}

function commonest(table: usize): i32 {
  let best = 0;
  for (let symbol = 1; symbol < SYMBOLS; symbol++) if (wordAt(table, symbol) > wordAt(table, best)) best = symbol;
  return best;
}

/** Shares out the states by the counts, which sum to `total`. */
function normalize(table: usize, total: i32, states: i32): void {
  // The format wants two symbols at least.
  if (wordAt(table, commonest(table)) === total) setWord(table, <i32>(commonest(table) === 0), 1);
  let spare = states;
  for (let symbol = 0; symbol < SYMBOLS; symbol++) {
    const count = wordAt(table, symbol);
    const share = count ? max((count * states + (total >> 1)) / total, 1) : 0;
    setWord(table, symbol, share);
    spare -= share;
  }
  for (; spare < 0; spare++) addToWord(table, commonest(table), -1);
  addToWord(table, commonest(table), spare);
}

function describe(table: usize, log: i32, at: usize): usize {
  openBits(at);
  putBits(log - 5, 4);
  for (let symbol = 0, left = (1 << log) + 1; left > 1;) {
    const share = wordAt(table, symbol++);
    // Of the values that are still possible, the lowest take a bit less.
    const bits = highestBit(left) + 1;
    const short = (1 << bits) - 1 - left;
    const value = share + 1;
    putBits(value >> (bits - 1) ? value + short : value, value < short ? bits - 1 : bits);
    left -= share;
    if (share > 0) continue;
    let zeros = 0;
    for (; !wordAt(table, symbol); symbol++) zeros++;
    for (; zeros >= 3; zeros -= 3) putBits(3, 2);
    putBits(zeros, 2);
  }
  return closeBits();
}

/** Makes the table of 2^`log` states for the symbols that were counted, describes it at `at`, and returns where that ends. */
export function buildTable(table: usize, total: i32, log: i32, at: usize): usize {
  const states = 1 << log;
  normalize(table, total, states);
  const step = (states >> 1) + (states >> 3) + 3;
  for (let symbol = 0, state = 0, end = 0; symbol < SYMBOLS; symbol++) {
    const share = wordAt(table, symbol);
    if (!share) continue;
    for (let n = 0; n < share; n++, state = (state + step) & (states - 1)) store<u8>(table + state, symbol, OWNERS);
    const most = log - highestBit(max(share - 1, 1));
    setWord(table + BITS, symbol, (most << 16) - (share << most));
    setWord(table + FIRSTS, symbol, (end += share));
  }
  for (let state = states - 1; state >= 0; state--) {
    const symbol = <i32>load<u8>(table + state, OWNERS);
    addToWord(table + FIRSTS, symbol, -1);
    setWord(table + NEXT_STATES, wordAt(table + FIRSTS, symbol), states + state);
  }
  return describe(table, log, at);
}

/** Symbols are written last first. This is the state for the last, from which a reader would take the most bits. */
// @inline
export function firstState(table: usize, symbol: i32): i32 {
  return wordAt(table + NEXT_STATES, wordAt(table + FIRSTS, symbol));
}

/** Returns the next state. */
// @inline
export function putSymbol(table: usize, state: i32, symbol: i32): i32 {
  const bits = (state + wordAt(table + BITS, symbol)) >> 16;
  putBits(state, bits);
  return wordAt(table + NEXT_STATES, wordAt(table + FIRSTS, symbol) + (state >> bits) - wordAt(table, symbol));
}

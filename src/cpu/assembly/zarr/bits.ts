// Zstandard's bit streams, written from the lowest bit up. One is open at a time, and may write 8 bytes past its end.
let at: usize = 0;
let pending: u64 = 0;
let count = 0;

// @inline
export function openBits(start: usize): void {
  at = start;
  pending = 0;
  count = 0;
}

/** Writes the value's lowest bits, up to 56 of them. */
// @inline
export function putBits(value: u64, bits: i32): void {
  const all = pending | ((value & (((<u64>1) << bits) - 1)) << count);
  const total = count + bits;
  store<u64>(at, all);
  at += total >> 3;
  pending = all >> (total & ~7);
  count = total & 7;
}

/** Returns where the stream ends. */
// @inline
export function closeBits(): usize {
  return at + <usize>(count > 0);
}

/** The same for a stream that is read backwards, from a last bit that is set. */
// @inline
export function closeBackwardBits(): usize {
  putBits(1, 1);
  return closeBits();
}

// @inline
export function highestBit(value: i32): i32 {
  return 31 - clz(value);
}

// @inline
export function wordAt(list: usize, index: i32): i32 {
  return load<i32>(list + (index << 2));
}

// @inline
export function setWord(list: usize, index: i32, value: i32): void {
  store<i32>(list + (index << 2), value);
}

// @inline
export function addToWord(list: usize, index: i32, amount: i32): void {
  setWord(list, index, wordAt(list, index) + amount);
}

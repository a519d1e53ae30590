import { InputError } from '../../../core/errors.ts';
import { List } from '../list.ts';
import { Scanner } from '../scanner.ts';
import { lineAt } from '../text.ts';

export function faultAt(bytes: Uint8Array, at: number, cause: string): InputError {
  return new InputError(`line ${lineAt(bytes, Math.min(at, bytes.length))}: ${cause}`);
}

const BATCH_BYTES = 1 << 16;

/** 1 for the bytes that only part numbers: blanks, commas and brackets. */
const parting = new Uint8Array(256).fill(1, 0, 33);
for (const character of ',()[]') parting[character.charCodeAt(0)] = 1;

/** So that the array is made once, and never grows. */
function countWords(bytes: Uint8Array, start: number, end: number): number {
  let count = 0;
  for (let at = start, before = 1; at < end; at++) {
    const parts = parting[bytes[at]];
    count += before & ~parts;
    before = parts;
  }
  return count;
}

/** The numbers between `start` and `end`, however they are bracketed and broken into lines. */
export function numbersBetween(bytes: Uint8Array, start: number, end: number, comment: string): Float64Array {
  const values = new List(Float64Array, countWords(bytes, start, end));
  const commentByte = comment.charCodeAt(0);
  // `Scanner` wants blanks between its numbers, so they are copied a batch at a time.
  const batch = new Uint8Array(Math.min(end - start, BATCH_BYTES) + 1);
  for (let from = start; from < end;) {
    let to = from;
    let cut = 0;
    for (; to < end && to - from < BATCH_BYTES && bytes[to] !== commentByte; to++) {
      if (parting[bytes[to]]) cut = to;
      batch[to - from] = parting[bytes[to]] ? 32 : bytes[to];
    }
    if (to - from === BATCH_BYTES && cut > from) to = cut;
    batch[to - from] = 10;
    const scanner = new Scanner(batch.subarray(0, to - from + 1));
    values.length += scanner.numbers(values.values, values.length, values.values.length - values.length);
    if (scanner.findContent()) throw faultAt(bytes, from + scanner.at, 'an array holds something that is not a number');
    if (bytes[to] === commentByte) while (to < end && bytes[to] !== 10 && bytes[to] !== 13) to++;
    from = to;
  }
  return values.finish();
}

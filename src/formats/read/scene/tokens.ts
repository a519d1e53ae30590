import { InputError } from '../../../core/errors.ts';
import { POWERS_OF_TEN } from '../decimal.ts';
import { List } from '../list.ts';
import { checkLimit } from '../refusals.ts';
import { Scanner } from '../scanner.ts';
import { lineAt } from '../text.ts';

export function faultAt(bytes: Uint8Array, at: number, cause: string): InputError {
  return new InputError(`line ${lineAt(bytes, Math.min(at, bytes.length))}: ${cause}`);
}

const LONGEST_NUMBER = 512;

/** 1 for the bytes that only part numbers: blanks, commas and brackets. */
const parting = new Uint8Array(256).fill(1, 0, 33);
for (const character of ',()[]') parting[character.charCodeAt(0)] = 1;

/** The same, and the bytes of decimals. */
const usual = parting.slice();
for (const character of '0123456789+-.eE') usual[character.charCodeAt(0)] = 1;
/** An array of more numbers than this, at 8 MB, is looked over before it is read. */
const LONG_ARRAY = 2 ** 20;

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
  const count = countWords(bytes, start, end);
  checkLimit(count / 3, 'points');
  const takeRare = rareReader(bytes, end, comment);
  if (count > LONG_ARRAY) checkRareWords(bytes, start, end, takeRare);
  const values = new List(Float64Array, count);
  for (let at = plainNumbers(bytes, start, end, values); at < end; at = plainNumbers(bytes, at, end, values))
    at = takeRare(at, values);
  return values.finish();
}

/** Takes the comment or the number that begins at `first`, adds a number to `values`, and gives where it ends. */
type RareReader = (first: number, values?: List<Float64Array>) => number;

function rareReader(bytes: Uint8Array, end: number, comment: string): RareReader {
  const word = new Scanner(new Uint8Array(LONGEST_NUMBER + 1));
  const value = new Float64Array(1);
  const commentByte = comment.charCodeAt(0);
  return (first, values) => {
    let at = first;
    if (bytes[at] === commentByte) {
      while (at < end && bytes[at] !== 10 && bytes[at] !== 13) at++;
      return at;
    }
    // `Scanner` knows the other spellings, but wants a blank after each.
    for (; at < end && !parting[bytes[at]] && bytes[at] !== commentByte; at++) word.bytes[at - first] = bytes[at];
    word.bytes[at - first] = 10;
    word.at = 0;
    if (at - first > LONGEST_NUMBER || word.numbers(value, 0, 1) < 1)
      throw faultAt(bytes, first, 'an array holds something that is not a number');
    values?.push(value[0]);
    return at;
  };
}

/** Reads only the words with a byte that decimals lack, and so finds most damage before there is an array to fill. */
function checkRareWords(bytes: Uint8Array, start: number, end: number, takeRare: RareReader): void {
  for (let at = start, taken = start; at < end; at++) {
    if (usual[bytes[at]]) continue;
    let first = at;
    while (first > taken && !parting[bytes[first - 1]]) first--;
    taken = takeRare(first);
    at = taken - 1;
  }
}

/**
 * Takes decimals of up to 15 digits, which are exact before their one division, and says where the first other word
 * begins. Characters are numbers here, as in `Scanner`.
 */
function plainNumbers(bytes: Uint8Array, start: number, end: number, list: List<Float64Array>): number {
  const { values } = list;
  let { length } = list;
  let first = start;
  for (; first < end; first++) {
    let byte = bytes[first];
    if (parting[byte]) continue;
    const from = byte === 45 ? first + 1 : first;
    let at = from;
    let digits = 0;
    let point = -1;
    for (; at < end; at++) {
      byte = bytes[at];
      if (byte >= 48 && byte <= 57) digits = digits * 10 + (byte - 48);
      else if (byte === 46 && point < 0 && at > from) point = at;
      else break;
    }
    if (at === from || at - from > 15 || (at < end && !parting[byte])) break;
    const value = point < 0 ? digits : digits / POWERS_OF_TEN[at - point - 1];
    values[length++] = from > first ? -value : value;
    first = at;
  }
  list.length = length;
  return first;
}

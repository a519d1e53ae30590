import { checkLimit } from '../refusals.ts';
import { decodeDataUri } from '../scene/base64.ts';
import { checkNesting } from '../scene/flatten.ts';
import { faultAt, numbersBetween } from '../scene/tokens.ts';
import { concatenate, decodeText, lineAt } from '../text.ts';
import type { FbxRecord, Value, Wanted } from './record.ts';

const [QUOTE, COMMA, COLON, COMMENT, OPEN, CLOSE] = Array.from('",:;{}', (character) => character.charCodeAt(0));
const MOST_VALUES = 32;

/** A record is `Name: value, value {children}`. Version 7 wraps an array as `Name: *count { a: … }`. */
export function parseText(bytes: Uint8Array, names: Wanted): FbxRecord[] {
  let at = 0;
  let kept = 0;

  function skipBlanks(): void {
    while (at < bytes.length) {
      if (bytes[at] === COMMENT) while (at < bytes.length && bytes[at] !== 10 && bytes[at] !== 13) at++;
      else if (bytes[at] <= 32 || bytes[at] === COMMA) at++;
      else return;
    }
  }

  function wordEnd(): number {
    let end = at;
    for (let byte = bytes[end]; byte > 32; byte = bytes[++end]) {
      if (byte === COMMA || byte === COLON || byte === COMMENT || byte === OPEN || byte === CLOSE || byte === QUOTE)
        break;
    }
    return end;
  }

  const textUpTo = (start: number, end: number): string =>
    decodeText(bytes.subarray(start, Math.min(end, start + 1024)));

  /** Moves to the next name or brace, and keeps the first `most` values. */
  function readValues(most: number): Value[] {
    const values: Value[] = [];
    for (skipBlanks(); at < bytes.length && bytes[at] !== OPEN && bytes[at] !== CLOSE; skipBlanks()) {
      const isString = bytes[at] === QUOTE;
      const end = isString ? bytes.indexOf(QUOTE, at + 1) : wordEnd();
      if (end < 0) throw faultAt(bytes, at, 'the file is truncated: a string is never closed');
      if (!isString && bytes[end] === COLON) break;
      if (values.length < most) values.push(textUpTo(isString ? at + 1 : at, end));
      at = isString ? end + 1 : end;
    }
    // A copy has no spare room, which would be most of a record's memory.
    return values.slice();
  }

  const placeAt = (start: number) => (): string => `line ${lineAt(bytes, start)}`;

  /** Reads the numbers in `span`, or without one those of the record's child. */
  function arrayOf({ values, children }: FbxRecord, start: number, span?: [number, number]): FbxRecord['numbers'] {
    return async () => {
      if (span) return numbersBetween(bytes, ...span, ';');
      const array = (await children[0]?.numbers?.()) ?? new Float64Array(0);
      if (values[0] === `*${array.length}`) return array;
      throw faultAt(bytes, start, `the array is too short or long for its count: it has ${array.length} numbers`);
    };
  }

  function readRecords(depth: number, keep: boolean): FbxRecord[] {
    checkNesting(depth);
    const records: FbxRecord[] = [];
    for (skipBlanks(); at < bytes.length; skipBlanks()) {
      if (bytes[at] === CLOSE && depth > 0) {
        at++;
        return records;
      }
      const start = at;
      const end = wordEnd();
      if (bytes[end] !== COLON) {
        throw faultAt(
          bytes,
          at,
          end >= bytes.length ? 'the file is truncated' : 'it is not FBX: a name and ":" are needed',
        );
      }
      const name = textUpTo(start, end);
      const wanted = keep && (names.has(name) || name === 'a');
      at = end + 1;
      const values = readValues(wanted ? MOST_VALUES : 0);
      const valuesEnd = at;
      const hasChildren = bytes[at] === OPEN;
      if (hasChildren) at++;
      const children = hasChildren ? readRecords(depth + 1, wanted) : [];
      if (!wanted) continue;
      checkLimit(++kept, 'records');
      const record = { name, place: placeAt(start), values, children };
      if (name === 'Content') records.push({ ...record, content: () => embedded(bytes.subarray(end + 1, valuesEnd)) });
      else
        records.push(
          name === 'a' || names.get(name) === 'array'
            ? { ...record, numbers: arrayOf(record, start, hasChildren ? undefined : [end + 1, valuesEnd]) }
            : record,
        );
    }
    if (depth > 0) throw faultAt(bytes, at, 'the file is truncated: a "{" is never closed');
    return records;
  }

  return readRecords(0, true);
}

/** Base 64, in one string or several. */
function embedded(text: Uint8Array): Uint8Array | undefined {
  const strings = decodeText(text).split('"');
  const pieces = strings.filter((_, i) => i % 2 === 1).map(decodeDataUri);
  return pieces.every((piece) => !!piece)
    ? concatenate(pieces)
    : decodeDataUri(strings.filter((_, i) => i % 2 === 1).join(''));
}

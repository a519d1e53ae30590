import type { InputError } from '../../../core/errors.ts';
import { quoted } from '../refusals.ts';
import { faultAt } from '../scene/tokens.ts';
import { decodeText, startsWith } from '../text.ts';

export type Kind = 'word' | 'string' | 'asset' | 'path' | 'mark' | 'end';

const marks = new Uint8Array(256);
for (const character of '()[]{}=,;') marks[character.charCodeAt(0)] = 1;
const [AT, LESS] = [64, 60];
const stops = marks.slice().fill(1, 0, 33);
for (const character of '"\'@<#') stops[character.charCodeAt(0)] = 1;

/** 1 for a byte that opens a bracket, −1 for one that closes it, and `OTHER` for one that may begin text or a comment. */
const OTHER = 2;
const nesting = new Int8Array(256);
for (const [kind, characters] of [
  [1, '([{'],
  [-1, ')]}'],
  [OTHER, '"\'@<#/'],
] as const) {
  for (const character of characters) nesting[character.charCodeAt(0)] = kind;
}

/** The tokens of USDA, one at a time. Numbers are words. */
export class Lexer {
  readonly bytes: Uint8Array;
  kind: Kind = 'end';
  /** Where the present token begins and ends, with its quotes. */
  start = 0;
  private end: number;
  private quoteLength = 0;

  constructor(bytes: Uint8Array, at = 0) {
    this.bytes = bytes;
    this.end = at;
    this.advance();
  }

  get text(): string {
    const start = this.start + this.quoteLength;
    return decodeText(this.bytes.subarray(start, Math.min(this.end - this.quoteLength, start + 4096)));
  }

  advance(): void {
    const { bytes } = this;
    let at = (this.start = this.afterBlanks(this.end));
    this.quoteLength = 0;
    if (at >= bytes.length) this.kind = 'end';
    else if (marks[bytes[at]]) {
      this.kind = 'mark';
      at++;
    } else if (!stops[bytes[at]]) {
      this.kind = 'word';
      while (at < bytes.length && !stops[bytes[at]]) at++;
    } else at = this.afterEnclosed(at);
    this.end = at;
  }

  private afterBlanks(from: number): number {
    const { bytes } = this;
    for (let at = from; at < bytes.length; at++) {
      if (bytes[at] === 35 || (bytes[at] === 47 && bytes[at + 1] === 47)) {
        while (at < bytes.length && bytes[at] !== 10 && bytes[at] !== 13) at++;
      } else if (bytes[at] === 47 && bytes[at + 1] === 42) at = this.after('*/', at + 2) - 1;
      else if (bytes[at] > 32) return at;
    }
    return bytes.length;
  }

  private afterEnclosed(at: number): number {
    const byte = this.bytes[at];
    this.kind = byte === AT ? 'asset' : byte === LESS ? 'path' : 'string';
    this.quoteLength = byte !== LESS && this.bytes[at + 1] === byte && this.bytes[at + 2] === byte ? 3 : 1;
    const quote = byte === LESS ? '>' : String.fromCharCode(byte);
    return this.after(this.quoteLength === 3 ? quote.repeat(3) : quote, at + this.quoteLength, this.kind === 'string');
  }

  private after(close: string, from: number, escapes = false): number {
    for (let at = from; at < this.bytes.length; at++) {
      if (startsWith(this.bytes, close, at)) return at + close.length;
      if (escapes && this.bytes[at] === 92) at++;
    }
    throw faultAt(this.bytes, from, `the file is truncated: ${close} is missing`);
  }

  is(kind: Kind): boolean {
    return this.kind === kind;
  }

  at(mark: string): boolean {
    return this.kind === 'mark' && this.bytes[this.start] === mark.charCodeAt(0);
  }

  /** Takes the mark if it comes next. */
  skip(mark: string): boolean {
    const found = this.at(mark);
    if (found) this.advance();
    return found;
  }

  expect(mark: string): void {
    if (!this.skip(mark)) throw this.unexpected(`"${mark}"`);
  }

  take(kind: Kind): string {
    if (this.kind !== kind) throw this.unexpected(`a ${kind}`);
    const { text } = this;
    this.advance();
    return text;
  }

  /** Skips one token, or a bracket with all that is in it. */
  skipValue(): void {
    let depth = 0;
    do {
      if (this.kind === 'end') throw this.unexpected('a value');
      const byte = this.kind === 'mark' ? this.bytes[this.start] : 0;
      if (byte === 40 || byte === 91 || byte === 123) depth++;
      else if ((byte === 41 || byte === 93 || byte === 125) && --depth < 0) throw this.unexpected('a value');
      if (depth > 0) depth = this.skipNumbers(depth);
      this.advance();
    } while (depth > 0);
  }

  /** Most of a file is arrays, so what follows this token is passed by the byte, up to text, a comment or the last bracket. */
  private skipNumbers(outer: number): number {
    const { bytes } = this;
    let depth = outer;
    let at = this.end;
    for (; at < bytes.length; at++) {
      const kind = nesting[bytes[at]];
      if (kind === 0) continue;
      if (kind === OTHER || depth + kind === 0) break;
      depth += kind;
    }
    this.end = at;
    return depth;
  }

  unexpected(wanted: string): InputError {
    const cause =
      this.kind === 'end'
        ? `the file is truncated: ${wanted} is missing`
        : `${wanted} is needed, and there is ${quoted(this.text)}`;
    return faultAt(this.bytes, this.start, cause);
  }
}

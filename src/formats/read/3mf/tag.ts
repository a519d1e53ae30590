import { InputError } from '../../../core/errors.ts';
import { parseDecimal, POWERS_OF_TEN } from '../decimal.ts';
import { quoted } from '../refusals.ts';
import { decodeText } from '../text.ts';

const MOST_ATTRIBUTES = 256;
const LONGEST_TEXT = 1 << 16;
const entities: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** 1 for the bytes that end a name. */
const endsName = new Uint8Array(256).fill(1, 0, 33);
for (const character of '/>=<"\'!?') endsName[character.charCodeAt(0)] = 1;

/**
 * The tag that the scanner is at, which is only good during its visit. Every coordinate and index comes this way, so it
 * makes no strings unless asked, and spells characters as numbers, as `Scanner` does.
 */
export class Tag {
  /** Without its prefix. An end tag's begins with `/`, and `<a/>` has none. */
  name = '';
  /** 1 for a start tag, −1 for an end tag, and 0 for one that is both. */
  nesting = 0;
  lineEnds = 0;
  /** What it has taken to read beyond a plain tag, in plain tags. */
  toil = 0;
  private bytes: Uint8Array = new Uint8Array(0);
  private end = 0;
  private count = 0;
  /** For each attribute, where its name begins and ends, and then its value. */
  private readonly spans = new Int32Array(4 * MOST_ATTRIBUTES);
  /** Names that were seen, by their first letter and length. */
  private readonly names = Array.from({ length: 256 }, () => '');

  /** Takes the tag that begins at `open`, and says where it ends; −1 if it is none. */
  read(bytes: Uint8Array, open: number): number {
    const { spans } = this;
    const { length } = bytes;
    const closes = bytes[open + 1] === 47;
    let at = closes ? open + 2 : open + 1;
    let start = at;
    for (; at < length && endsName[bytes[at]] === 0; at++) if (bytes[at] === 58) start = at + 1;
    if (at === start) return -1;
    this.bytes = bytes;
    const name = this.nameAt(start, at);
    this.name = closes ? `/${name}` : name;
    this.lineEnds = 0;
    let count = 0;
    let nameEnd = -1;
    while (at < length) {
      const byte = bytes[at];
      if (byte === 62) {
        this.count = count;
        this.toil = count >> 5;
        this.nesting = closes ? -1 : bytes[at - 1] === 47 ? 0 : 1;
        return (this.end = at + 1);
      }
      if (byte === 34 || byte === 39) {
        const first = ++at;
        while (at < length && bytes[at] !== byte && bytes[at] !== 60) at++;
        if (bytes[at] !== byte || count === spans.length) return -1;
        spans[count++] = start;
        spans[count++] = nameEnd;
        spans[count++] = first;
        spans[count++] = at++;
      } else if (endsName[byte] === 0) {
        for (start = at; at < length && endsName[bytes[at]] === 0; at++) if (bytes[at] === 58) start = at + 1;
        nameEnd = at;
      } else if (byte === 60) return -1;
      else if (bytes[++at] !== 10 ? byte === 10 || byte === 13 : byte === 10) this.lineEnds++;
    }
    return -1;
  }

  /** By its name without the prefix. */
  attribute(name: string): string | undefined {
    const at = this.find(name);
    return at < 0 ? undefined : this.textIn(this.spans[at + 2], this.spans[at + 3]);
  }

  /** What follows it, up to the next tag. */
  text(): string {
    const next = this.bytes.indexOf(60, this.end);
    return this.textIn(this.end, next < 0 ? this.bytes.length : next);
  }

  /** Refuses an attribute that is no number, and a missing one unless there is `otherwise`. */
  number(name: string, otherwise?: number): number {
    const found = this.find(name);
    if (found < 0 && otherwise !== undefined) return otherwise;
    if (found >= 0) {
      const { bytes } = this;
      const end = this.spans[found + 3];
      const negative = bytes[this.spans[found + 2]] === 45;
      const first = this.spans[found + 2] + (negative ? 1 : 0);
      let digits = 0;
      let point = -1;
      let at = first;
      for (; at < end; at++) {
        if (bytes[at] >= 48 && bytes[at] <= 57) digits = digits * 10 + (bytes[at] - 48);
        else if ((bytes[at] === 46 || bytes[at] === 44) && point < 0 && at > first) point = at;
        else break;
      }
      // Up to 15 digits and their power of ten are exact, so the result is rounded once.
      const decimals = (point < 0 ? 0 : at - point - 1) - (at < end ? exponentIn(bytes, at, end) : 0);
      if (at > first && at - first <= 15 && Math.abs(decimals) < POWERS_OF_TEN.length) {
        const value = decimals < 0 ? digits * POWERS_OF_TEN[-decimals] : digits / POWERS_OF_TEN[decimals];
        return negative ? -value : value;
      }
    }
    return this.rareNumber(name, otherwise);
  }

  private rareNumber(name: string, otherwise?: number): number {
    const text = this.attribute(name)?.trim();
    if (!text && otherwise !== undefined) return otherwise;
    if (!text) throw new InputError(`a ${this.name} has no "${name}"`);
    this.toil += 0.25;
    const plain = Number(text);
    if (!Number.isNaN(plain)) return plain;
    this.toil += 8;
    const value = parseDecimal(text);
    if (value === undefined) throw new InputError(`${quoted(text)} is not a number`);
    return value;
  }

  private find(name: string): number {
    const { spans } = this;
    for (let at = 0; at < this.count; at += 4) if (this.spells(name, spans[at], spans[at + 1])) return at;
    return -1;
  }

  private spells(name: string, start: number, end: number): boolean {
    if (end - start !== name.length) return false;
    for (let i = name.length - 1; i >= 0; i--) if (this.bytes[start + i] !== name.charCodeAt(i)) return false;
    return true;
  }

  private nameAt(start: number, end: number): string {
    const slot = (this.bytes[start] + 32 * (end - start)) & 255;
    if (!this.spells(this.names[slot], start, end)) this.names[slot] = this.textIn(start, Math.min(end, start + 32));
    return this.names[slot];
  }

  private textIn(start: number, end: number): string {
    this.toil += 0.25;
    const text = decodeText(this.bytes.subarray(start, Math.min(end, start + LONGEST_TEXT)));
    if (!text.includes('&')) return text;
    this.toil += text.length / 4;
    return text.replace(/&(amp|lt|gt|quot|apos|#\d{1,7}|#x[\da-fA-F]{1,6});/g, (_, name: string) =>
      name.startsWith('#') ? String.fromCodePoint(Math.min(Number(`0${name.slice(1)}`), 0x10ffff)) : entities[name],
    );
  }
}

/** From `e12` or `E-03`; NaN for anything else. */
function exponentIn(bytes: Uint8Array, start: number, end: number): number {
  const first = bytes[start + 1] === 45 || bytes[start + 1] === 43 ? start + 2 : start + 1;
  let exponent = (bytes[start] | 32) === 101 && first < end ? 0 : NaN;
  for (let at = first; at < end; at++)
    exponent = bytes[at] >= 48 && bytes[at] <= 57 ? 10 * exponent + (bytes[at] - 48) : NaN;
  return bytes[start + 1] === 45 ? -exponent : exponent;
}

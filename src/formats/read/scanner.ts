import { InputError } from '../../core/errors.ts';
import { limits } from '../../core/limits.ts';
import type { Task } from '../../core/task.ts';
import { longDecimal, parseDecimal, POWERS_OF_TEN } from './decimal.ts';
import { coordinateFault, isCoordinate, quoted } from './refusals.ts';
import { decodeText, lineAt } from './text.ts';

/** What `peek` gives at the end of a line or of the file, and at a `#` comment. */
export const LINE_END = 10;

const BYTES_PER_SLICE = 1 << 21;
const LONGEST_WORD = 512;
const LARGEST_COORDINATE = limits.coordinate;

/**
 * Walks lines of words and numbers in bytes, without making strings.
 * The hot methods spell characters as numbers and keep their cursor in a local: a small file is over before the
 * optimising compiler has finished, so they must be quick in the interpreter too. A read past the end gives
 * undefined, which fails every comparison and so ends every loop.
 */
export class Scanner {
  readonly bytes: Uint8Array;
  at: number;
  private sawPoint = false;
  /** Where a number like 1,234 was first read with a decimal comma. */
  private doubtfulComma = -1;
  /** The fault of the first point that has no place. */
  private blank?: InputError;

  constructor(bytes: Uint8Array, at = 0) {
    this.bytes = bytes;
    this.at = at;
  }

  get done(): boolean {
    return this.at >= this.bytes.length;
  }

  /** Skips blanks, and gives the next byte without taking it. A backslash joins two lines. */
  peek(): number {
    const bytes = this.bytes;
    for (let at = this.at; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte === 32) continue;
      this.at = at;
      if (byte > 35 && byte < 127 && byte !== 92) return byte;
      if (byte === 10 || byte === 13 || byte === 35) return LINE_END;
      const blank = this.blankLength(at);
      if (blank === 0) return byte;
      at += blank - 1;
    }
    this.at = bytes.length;
    return LINE_END;
  }

  private blankLength(at: number): number {
    const bytes = this.bytes;
    const byte = bytes[at];
    if (byte === 92) {
      let end = at + 1;
      while (bytes[end] === 32 || bytes[end] === 9) end++;
      if (bytes[end] === 13 && bytes[end + 1] === 10) end++;
      return bytes[end] === 10 || bytes[end] === 13 ? end + 1 - at : 0;
    }
    // A no-break space in UTF-8, and the byte order mark that joining two files leaves in the middle.
    if (byte === 0xc2 && bytes[at + 1] === 0xa0) return 2;
    if (byte === 0xef && bytes[at + 1] === 0xbb && bytes[at + 2] === 0xbf) return 3;
    return byte === 32 || byte === 9 || byte === 11 || byte === 12 || byte === 0xa0 ? 1 : 0;
  }

  /** Whether a word ends just before `at`. */
  endsWord(at: number): boolean {
    const byte = this.bytes[at];
    return !(byte > 32) || this.blankLength(at) > 0;
  }

  /** Moves past the end of this line. */
  nextLine(): void {
    const bytes = this.bytes;
    const end = bytes.length;
    let at = this.at;
    while (at < end && bytes[at] !== 10 && bytes[at] !== 13) at++;
    this.at = at + 1 < end && bytes[at] === 13 && bytes[at + 1] === 10 ? at + 2 : at + 1;
  }

  /** Moves over empty lines and comments. False at the end of the file. */
  findContent(): boolean {
    while (this.peek() === LINE_END) {
      if (this.done) return false;
      this.nextLine();
    }
    return true;
  }

  /** Takes the next word of this line; empty at its end. */
  word(): string {
    if (this.peek() === LINE_END) return '';
    const start = this.at;
    do this.at++;
    while (this.at - start < LONGEST_WORD && !this.endsWord(this.at));
    return decodeText(this.bytes.subarray(start, this.at));
  }

  /** The rest of this line as a name, without taking it. */
  rest(): string {
    const end = Math.min(this.at + LONGEST_WORD, this.bytes.length);
    let at = this.at;
    while (at < end && this.bytes[at] !== 10 && this.bytes[at] !== 13) at++;
    return decodeText(this.bytes.subarray(this.at, at)).trim();
  }

  /** Takes up to `most` numbers of this line, stops at anything else, and says how many there were. */
  numbers(out: Float64Array, start: number, most: number): number {
    const bytes = this.bytes;
    let at = this.at;
    let count = 0;
    for (; count < most; count++) {
      let byte = bytes[at];
      while (byte === 32) byte = bytes[++at];
      if (byte === 10 || byte === 13) break;
      const first = at;
      const negative = byte === 45;
      if (negative) byte = bytes[++at];
      const firstDigit = at;
      // The first 15 digits fit `head` exactly, and the next ones go to `tail`.
      let head = 0;
      let tail = 0;
      let tailDigits = 0;
      let mark = -1;
      for (; ; byte = bytes[++at]) {
        if (byte >= 48 && byte <= 57) {
          if (head < 1e14) head = head * 10 + (byte - 48);
          else {
            tail = tail * 10 + (byte - 48);
            tailDigits++;
          }
        } else if (mark < 0 && (byte === 46 || byte === 44)) mark = at;
        else break;
      }
      let decimals = mark < 0 ? 0 : at - mark - 1;
      let valid = at - firstDigit > (mark < 0 ? 0 : 1);
      if (mark >= 0) {
        if (bytes[mark] === 46) this.sawPoint = true;
        else if (decimals === 3 && head >= 1000 && this.doubtfulComma < 0) this.doubtfulComma = first;
      }
      if (byte > 32 && (byte | 32) === 101) {
        byte = bytes[++at];
        const down = byte === 45;
        if (down || byte === 43) byte = bytes[++at];
        valid &&= byte >= 48 && byte <= 57;
        let exponent = 0;
        for (; byte >= 48 && byte <= 57; byte = bytes[++at]) exponent = exponent * 10 + (byte - 48);
        decimals += down ? exponent : -exponent;
      }
      if (valid && !(byte > 32) && decimals <= 22 && decimals >= (tailDigits ? 0 : -22) && tailDigits <= 15) {
        let value: number;
        if (tailDigits) value = longDecimal(head, tail, tailDigits, decimals);
        else value = decimals >= 0 ? head / POWERS_OF_TEN[decimals] : head * POWERS_OF_TEN[-decimals];
        out[start + count] = negative ? -value : value;
        continue;
      }
      this.at = first;
      if (this.peek() === LINE_END) return count;
      if (this.at > first) count--;
      else if (!this.rareNumber(out, start + count)) return count;
      at = this.at;
    }
    this.at = at;
    return count;
  }

  private rareNumber(out: Float64Array, index: number): boolean {
    const start = this.at;
    const word = this.word();
    const comment = word.search(/(?<!\.)#/);
    const value = parseDecimal(comment < 0 ? word : word.slice(0, comment));
    if (value === undefined) {
      this.at = start;
      return false;
    }
    if (comment >= 0) this.at = this.bytes.indexOf(35, start);
    out[index] = value;
    return true;
  }

  /** Takes x, y and z. Where they `mayBeBlank`, NaN and infinity pass until `refuseBlanks` is called. */
  point(out: Float64Array, start: number, mayBeBlank = false): void {
    const count = this.numbers(out, start, 3);
    if (count < 3) throw this.missingNumber(count, 3);
    if (!(Math.abs(out[start]) + Math.abs(out[start + 1]) + Math.abs(out[start + 2]) <= LARGEST_COORDINATE)) {
      for (const value of out.subarray(start, start + 3)) {
        if (mayBeBlank && !Number.isFinite(value)) this.blank ??= this.fault(coordinateFault(value));
        else this.checkCoordinate(value);
      }
    }
  }

  /** For a file that has turned out to be no cloud. */
  refuseBlanks(): void {
    if (this.blank) throw this.blank;
  }

  checkCoordinate(value: number): void {
    if (!isCoordinate(value)) throw this.fault(coordinateFault(value));
  }

  /** Why `numbers` found only `count` of those `wanted`. */
  missingNumber(count: number, wanted: number): InputError {
    if (this.peek() !== LINE_END) return this.fault(`${quoted(this.word())} is not a number`);
    const cause = `${wanted} numbers are needed, and the line has ${count}`;
    return this.fault(this.done ? `the file is truncated: ${cause}` : cause);
  }

  fault(cause: string, at = this.at): InputError {
    return new InputError(`line ${lineAt(this.bytes, Math.min(at, this.bytes.length))}: ${cause}`);
  }

  /** Refuses a file in which a comma might as well group thousands, because other numbers have a decimal point. */
  checkDecimalMarks(): void {
    if (!this.sawPoint || this.doubtfulComma < 0) return;
    this.at = this.doubtfulComma;
    throw this.fault(
      `${quoted(this.word())} is ambiguous, as other numbers have a decimal point: use one decimal mark`,
    );
  }

  /** Has `readUpTo` go through the rest of the file in slices, so that progress shows and a cancel gets in. */
  async readAll(task: Task, readUpTo: (end: number) => void): Promise<void> {
    const { length } = this.bytes;
    while (!this.done) {
      readUpTo(Math.min(this.at + BYTES_PER_SLICE, length));
      task.progress(Math.min(this.at / length, 1));
      await task.pause();
    }
    this.checkDecimalMarks();
  }
}

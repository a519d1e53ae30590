import { decodeText } from '../text.ts';

/** A space stands for any run of blanks. */
export type Separator = ';' | '\t' | '|' | ' ' | ',';

const QUOTE = 34;
const MOST_CELLS = 1024;
const LONGEST_CELL = 256;

/** Splits rows into cells where they lie in the bytes, with CSV's quoting. */
export class Rows {
  readonly bytes: Uint8Array;
  /** Where the next row begins. */
  at: number;
  /** Where the present row begins. */
  start = 0;
  /** Cells of the present row, up to the last that is not empty. */
  count = 0;
  /** With the empty ones at its end. */
  cells = 0;
  /** Each cell's bytes, without blanks and quotes around them. */
  readonly starts = new Int32Array(MOST_CELLS);
  readonly ends = new Int32Array(MOST_CELLS);
  private readonly separator: number;

  constructor(bytes: Uint8Array, separator: Separator, at = 0) {
    this.bytes = bytes;
    this.separator = separator.charCodeAt(0);
    this.at = at;
  }

  get done(): boolean {
    return this.at >= this.bytes.length;
  }

  next(): void {
    const { bytes, separator, starts, ends } = this;
    const { length } = bytes;
    const tab = separator === 9 ? 32 : 9;
    const otherSeparator = separator === 32 ? 9 : separator;
    let at = (this.start = this.at);
    this.count = 0;
    for (let cell = 0; ; cell++) {
      while (bytes[at] === 32 || bytes[at] === tab) at++;
      let start = at;
      if (bytes[at] === QUOTE) at = this.closingQuote(at);
      const closed = at > start;
      for (; at < length; at++) {
        const byte = bytes[at];
        if (byte === separator || byte === otherSeparator || byte === 10 || byte === 13) break;
      }
      let end = at;
      while (end > start && bytes[end - 1] <= 32) end--;
      if (closed && bytes[end - 1] === QUOTE) {
        start++;
        end--;
      }
      if (cell < MOST_CELLS) {
        starts[cell] = start;
        ends[cell] = end;
        if (end > start) this.count = cell + 1;
      }
      this.cells = cell + 1;
      if (bytes[at] !== separator && bytes[at] !== otherSeparator) break;
      at++;
    }
    this.at = bytes[at] === 13 && bytes[at + 1] === 10 ? at + 2 : at + 1;
  }

  /** Where the quote that opens at `open` closes; `open` itself when it is no more than a stray character. */
  private closingQuote(open: number): number {
    const { bytes } = this;
    for (let at = bytes.indexOf(QUOTE, open + 1); at >= 0; at = bytes.indexOf(QUOTE, at + 2)) {
      const next = bytes[at + 1];
      if (next !== QUOTE) return next > 32 && next !== this.separator ? open : at;
    }
    return open;
  }

  text(cell: number): string {
    if (cell >= this.count) return '';
    const start = this.starts[cell];
    return decodeText(this.bytes.subarray(start, Math.min(this.ends[cell], start + LONGEST_CELL))).trim();
  }

  /** A row that is empty, or begins with `#` or `//`. A spreadsheet's `#N/A` and `#DIV/0!` are values that went wrong. */
  get isRemark(): boolean {
    if (this.count === 0) return true;
    const start = this.starts[0];
    const first = this.bytes[start];
    if (first === 35) return !/^#(N\/A|NV|#+|[A-Z/0]+[!?])$/.test(this.text(0)) || this.count < 3;
    if (first < 128) return first === 47 && this.bytes[start + 1] === 47;
    return this.count === 1 && this.text(0) === '';
  }
}

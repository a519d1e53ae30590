import { InputError } from '../../../core/errors.ts';
import type { Task } from '../../../core/task.ts';
import { parseDecimal } from '../decimal.ts';
import { quoted } from '../refusals.ts';
import { Scanner } from '../scanner.ts';
import { decodeText, lineAt } from '../text.ts';
import type { Rows, Separator } from './rows.ts';

const GROUPED = /^([+\-−]?[1-9]\d{0,2})((?:([.,'’\s])\d{3})(?:\3\d{3})*)(?:(?!\3)([.,])(\d+))?$/;

/** A cell's number, however a spreadsheet shows it. A lone comma or point is the decimal mark. */
export function parseCell(text: string): number | undefined {
  const plain = text
    .replace(/^'|^="|"$/g, '')
    .replace(/^\(([\d.,]+)\)$/, '-$1')
    .trim();
  if (/[f,;]$/i.test(plain) && !/inf$/i.test(plain)) return undefined;
  const value = parseDecimal(plain);
  if (value !== undefined) return value;
  const grouped = GROUPED.exec(plain);
  if (!grouped) return undefined;
  return parseDecimal(`${grouped[1]}${grouped[2].replace(/\D/g, '')}.${grouped[5] ?? 0}`);
}

/** What a file has shown of one character that may be its decimal mark. */
interface Mark {
  certain: boolean;
  /** The first number in which it may as well group thousands, like 1,234. */
  doubtful?: { readonly text: string; readonly at: number };
}

/** Reads the numbers of a table, and watches that their decimal marks leave no doubt. */
export class Cells {
  private readonly rows: Rows;
  private readonly scratch = new Scanner(new Uint8Array(64));
  private readonly value = new Float64Array(1);
  private readonly point: Mark = { certain: false };
  private readonly comma: Mark = { certain: false };

  constructor(rows: Rows) {
    this.rows = rows;
  }

  isBlank(cell: number): boolean {
    const { rows } = this;
    if (cell >= rows.count) return true;
    const length = rows.ends[cell] - rows.starts[cell];
    return length === 0 || (length === 2 && rows.bytes[rows.starts[cell]] === 78 && rows.text(cell) === 'NA');
  }

  /** Undefined when the cell is empty or holds text. */
  number(cell: number): number | undefined {
    const { rows, scratch } = this;
    if (cell >= rows.count) return undefined;
    const { bytes } = rows;
    const start = rows.starts[cell];
    const length = rows.ends[cell] - start;
    if (length >= scratch.bytes.length) return this.rareNumber(cell);
    let mark = -1;
    for (let i = 0; i < length; i++) {
      const byte = (scratch.bytes[i] = bytes[start + i]);
      if (byte === 46 || byte === 44) {
        if (mark >= 0) return this.rareNumber(cell);
        mark = i;
      } else if (byte < 43 || (byte > 57 && (byte | 32) !== 101)) return this.rareNumber(cell);
    }
    scratch.bytes[length] = 10;
    scratch.at = 0;
    if (scratch.numbers(this.value, 0, 1) < 1) return undefined;
    if (mark >= 0) this.noteMark(bytes[start + mark], start, length, mark);
    return this.value[0];
  }

  private noteMark(byte: number, start: number, length: number, at: number): void {
    const mark = byte === 46 ? this.point : this.comma;
    const { bytes } = this.rows;
    const first = bytes[start] < 48 ? 1 : 0;
    const mayGroup = length - at === 4 && at > first && at <= first + 3 && bytes[start + first] !== 48;
    if (!mayGroup) mark.certain = true;
    else mark.doubtful ??= { text: decodeText(bytes.subarray(start, start + length)), at: start };
  }

  private rareNumber(cell: number): number | undefined {
    const text = this.rows.text(cell);
    const decimalMark = GROUPED.exec(text)?.[4];
    if (decimalMark) (decimalMark === '.' ? this.point : this.comma).certain = true;
    return parseCell(text);
  }

  checkDecimalMarks(separator: Separator, task: Task): void {
    const { point, comma } = this;
    const doubt = ({ text, at }: NonNullable<Mark['doubtful']>): string =>
      `line ${lineAt(this.rows.bytes, at)}: ${quoted(text)} may have a decimal mark or a thousands separator`;
    const advice = 'save the numbers with one decimal mark and no thousands separators';
    const commaInDoubt = comma.doubtful && !comma.certain ? comma.doubtful : undefined;
    if (commaInDoubt && (point.certain || point.doubtful || separator === ',')) {
      throw new InputError(`${doubt(commaInDoubt)}: ${advice}`);
    }
    if (point.doubtful && !point.certain && comma.certain) throw new InputError(`${doubt(point.doubtful)}: ${advice}`);
    if (commaInDoubt && separator === '\t') task.warn(`In ${doubt(commaInDoubt)}. It is read as a decimal mark`);
  }
}

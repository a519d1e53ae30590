// The first rows of a table, split in the way that suits them best.
import { columnName, positionNames } from '../columns.ts';
import { parseCell } from './cells.ts';
import { Rows, type Separator } from './rows.ts';

export interface Row {
  readonly start: number;
  readonly remark: boolean;
  /** Up to the last that is not empty. */
  readonly texts: readonly string[];
  readonly numbers: readonly (number | undefined)[];
  /** With the empty ones at the end. */
  readonly cells: number;
}

export interface Sample {
  readonly separator: Separator;
  /** A row that names x, y and z, or two of them. */
  readonly header?: Row;
  /** The rows after it that are no remarks. */
  readonly rows: readonly Row[];
  /** The first column of three in a row that hold numbers. */
  readonly first: number;
  /** The rows that have numbers there. */
  readonly points: readonly Row[];
}

/** On a tie the earlier wins, so that in `1,5;2,5;3,5` the commas are decimal marks. */
const separators: readonly Separator[] = [';', '\t', '|', ' ', ','];
const PROSE = /^(the|is|are|of|and|in|as|to|for|from|with|then)$|:$/i;
const SAMPLED_ROWS = 200;
export const SAMPLED_BYTES = 1 << 17;

export function sampleOf(bytes: Uint8Array): Sample {
  const start = bytes.subarray(0, SAMPLED_BYTES);
  // Where no row holds a point, the split with most numbers gives the aptest message.
  const score = ({ header, rows, points }: Sample): number =>
    (header ? 2 * Math.max(points.length, rowsUnder(header, rows).length) + 1 : points.length) +
    rows.filter(isMostlyNumbers).length / (SAMPLED_ROWS + 1);
  return separators
    .map((separator) => split(rowsOf(start, separator, start.length < bytes.length), separator))
    .reduce((a, b) => (score(b) > score(a) ? b : a));
}

/** `cut` says that the bytes end within a row. */
export function rowsOf(bytes: Uint8Array, separator: Separator, cut: boolean): Row[] {
  const rows = new Rows(bytes, separator);
  const found: Row[] = [];
  for (let taken = 0; !rows.done && taken < SAMPLED_ROWS;) {
    rows.next();
    if (rows.count === 0 || (cut && rows.done && found.length > 0)) continue;
    const texts = labelsIn(
      Array.from({ length: rows.count }, (_, cell) => rows.text(cell)),
      separator,
    );
    const cells = separator === ' ' ? texts.length : Math.max(rows.cells, texts.length);
    found.push({ start: rows.start, remark: rows.isRemark, texts, numbers: texts.map(parseCell), cells });
    if (!rows.isRemark) taken++;
  }
  return found;
}

/**
 * Between blanks, a unit in brackets and the mark of a remark are no columns. NumPy writes a header as it is given,
 * so its names may be parted in another way than the values are.
 */
function labelsIn(texts: string[], separator: Separator): string[] {
  if ((separator !== ' ' && texts.length > 1) || texts.some((text) => parseCell(text) !== undefined)) return texts;
  const words = texts.flatMap((text) => text.split(/[\s,;]+/)).filter(Boolean);
  const isRemark = texts[0].startsWith('#');
  const isJoined = texts.length === 1 && axesIn(words) === 3 && !words.some((word) => parseCell(word) !== undefined);
  if (separator !== ' ' && !isRemark && !isJoined) return texts;
  const labels = (isRemark || isJoined ? words : texts).filter(
    (text, cell) => !(/^[[(]/.test(text) || (cell === 0 && /^(#+|\/\/|%)$/.test(text))),
  );
  // As in "# columns: x y z".
  return isRemark && labels.length > 3 && labels[0].endsWith(':') ? labels.slice(1) : labels;
}

function axesIn(texts: readonly string[]): number {
  const names = texts.map(columnName);
  return positionNames.filter((axis) => names.includes(axis)).length;
}

/** `width` is that of the rows below. */
function isHeader({ texts, remark }: Row, width?: number): boolean {
  if (!remark) return axesIn(texts) >= 2;
  // A remark such as "# the columns are x y z" names no columns.
  const fits = texts.length === width && !texts.some((text) => PROSE.test(text));
  return (fits || /^([xyztni]|id|index|node|point|time)$/.test(columnName(texts[0] ?? ''))) && axesIn(texts) === 3;
}

/** The rows that have numbers under a header's x, y and z. */
function rowsUnder({ texts }: Row, rows: readonly Row[]): Row[] {
  const names = texts.map(columnName);
  const columns = positionNames.map((axis) => names.indexOf(axis)).filter((column) => column >= 0);
  return rows.filter((row) => columns.every((column) => row.numbers[column] !== undefined));
}

function split(all: readonly Row[], separator: Separator): Sample {
  const firstNumbers = all.findIndex((row) => !row.remark && isMostlyNumbers(row) && !isHeader(row));
  const at = (firstNumbers < 0 ? all : all.slice(0, firstNumbers)).findLastIndex((row) =>
    isHeader(row, all[firstNumbers]?.texts.length),
  );
  const rows = all.slice(at + 1).filter((row) => !row.remark);
  const first = commonest(rows.map(firstTriple).filter((column) => column >= 0)) ?? 0;
  const points = rows.filter((row) => [0, 1, 2].every((step) => row.numbers[first + step] !== undefined));
  // A title can mention x and y too, but then no numbers stand under them.
  const header =
    at >= 0 && (points.length === 0 || rowsUnder(all[at], rows).length > 0 || all[at].cells > 2) ? all[at] : undefined;
  return { separator, header, rows, first, points };
}

export function isMostlyNumbers({ texts, numbers }: Row): boolean {
  const count = numbers.filter((number) => number !== undefined).length;
  return count >= 2 && 2 * count > texts.filter(Boolean).length;
}

function firstTriple({ numbers }: Row): number {
  return numbers.findIndex((_, column) => [0, 1, 2].every((step) => numbers[column + step] !== undefined));
}

export function commonest(values: readonly number[]): number | undefined {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}

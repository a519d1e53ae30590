// The rows above a table's points, and the name that they give each column.
import { InputError } from '../../../core/errors.ts';
import type { Task } from '../../../core/task.ts';
import { columnName } from '../columns.ts';
import { decodeText, lineAt } from '../text.ts';
import { confirming } from './guess.ts';
import { commonest, type Row, type Sample } from './sample.ts';
import { hasFractions, indexIn, isRising, type Table } from './traits.ts';

const UNIT = /^[[(]?(in )?([µμumck]?m|met(er|re)s?|in(ch(es)?)?|ft|feet|-|units?)[\])]?$/i;

export function isCount({ texts, cells }: Row): boolean {
  return cells === 1 && /^\d+$/.test(texts[0]);
}

function widthOf(rows: readonly Row[]): number | undefined {
  return commonest(rows.map((row) => row.texts.length));
}

export function withHeader(sample: Sample, header: Row, bytes: Uint8Array): Table {
  const { separator, rows } = sample;
  const isUnitsOrRule = ({ texts, numbers }: Row): boolean =>
    numbers.every((number) => number === undefined) &&
    texts.filter((text) => UNIT.test(text) || /^:?[-=_]{2,}:?$/.test(text)).length > 2;
  // pandas prints the name of its index in a row of its own.
  const namesIndex = ({ cells, numbers }: Row): boolean => cells < 3 && numbers.every((number) => number === undefined);
  const start =
    rows.find((row, n) => !isUnitsOrRule(row) && !isCount(row) && !(n === 0 && namesIndex(row)))?.start ?? bytes.length;
  const data = rows.filter((row) => row.start >= start);
  const width = widthOf(data) ?? header.texts.length;
  const table = { ...sample, bytes, start, width, points: sample.points.length > 0 ? sample.points : data };
  const named = header.texts.length;
  const cells = separator === ' ' ? named : header.cells;
  const counts = `the header has ${named} names, and the rows have ${width} values`;

  if (width > cells) {
    // pandas and R give the column of the index no name.
    const index = width === cells + 1 ? indexIn(table, 0) : 'no';
    if (index !== 'no')
      return { ...table, labels: ['', ...header.texts], doubt: index === 'maybe' ? counts : undefined };
    const unnamed = Array<string>(width - cells).fill('');
    const isIndented = bytes[header.start] === 32;
    const lead = unnamed.every((_, column) => mayNameRows(table.points, column, isIndented));
    const isShifted = lead && (hasFractions(table.points, width - 1) || isIndented);
    return { ...table, labels: isShifted ? [...unnamed, ...header.texts] : header.texts, doubt: counts };
  }
  if ((commonest(data.map((row) => row.cells)) ?? named) >= named) {
    return {
      ...table,
      width: Math.max(width, named),
      labels: [...header.texts, ...Array<string>(cells - named).fill('')],
    };
  }
  if (separator !== ' ') return { ...table, labels: header.texts, doubt: counts };
  // Names with blanks in them may stand further apart than their words do.
  const line = decodeText(bytes.subarray(header.start, start)).split(/[\r\n]/)[0];
  const labels = line.trim().split(/\s{2,}|\t/);
  if (labels.length === width) return { ...table, labels };
  const axes = header.texts.filter((text) => /^[xyz]$/.test(columnName(text)));
  if (width === 3 && axes.length === 3) return { ...table, labels: axes };
  const isLast = axes.length === 3 && header.texts.slice(-3).join() === axes.join();
  if (isLast && width > 3) return { ...table, labels: [...Array<string>(width - 3).fill(''), ...axes], doubt: counts };
  return {
    ...table,
    labels: width < 3 || header.texts.slice(0, 3).join() === axes.join() ? header.texts : undefined,
    doubt: counts,
  };
}

export function withoutHeader(sample: Sample, bytes: Uint8Array, columns: string, task: Task): Table {
  const { rows, first } = sample;
  // Titles are skipped, but a row of numbers with a fault in it is not, so that the fault is reported.
  const top =
    rows.slice(0, 1).find((row) => numbersOfColumns(row).length > 0) ??
    rows.find((row) => [0, 1, 2].filter((step) => row.numbers[first + step] !== undefined).length >= 2) ??
    rows.find((row) => /^[+-]?[\d.]+[\s,;|]+[+-]?[\d.]/.test(row.texts.join(' ')));
  if (!top) throw new InputError('it holds no points: no row has the three numbers x, y and z');
  const below = sample.points.filter((row) => row.start > top.start);
  const table = { ...sample, bytes, start: top.start, width: widthOf(sample.points) ?? 3 };

  const numbered = withNumberedColumns(table, top, below, columns, task);
  if (numbered) return numbered;

  if (!columns && maySize(top, below, bytes))
    task.warn(
      `The first row, ${top.texts.join(' ')}, may give the table's size, and is taken for a point`,
      confirming([0, 1, 2]),
    );

  const above = rows.findLast((row) => row.start < top.start && !isCount(row));
  const missing = table.width - (above?.texts.length ?? 0);
  if (!above || above.texts.length < 3) return table;
  const doubt = 'the header does not name x, y and z';
  if (missing !== 0 && missing !== 1) return { ...table, doubt: table.width > 3 ? doubt : undefined };
  return { ...table, labels: missing ? ['', ...above.texts] : above.texts, doubt };
}

/** Whether a row of whole numbers, above others that have fractions, begins with about the number of lines. */
function maySize(top: Row, below: readonly Row[], bytes: Uint8Array): boolean {
  if (hasDecimalMark(top) || below.length < 4 || !below.every(hasDecimalMark)) return false;
  const beyond = lineAt(bytes, bytes.length) - lineAt(bytes, top.start) - (top.numbers[0] ?? NaN);
  return beyond >= 0 && beyond <= 2;
}

function hasDecimalMark({ texts }: Row): boolean {
  return texts.some((text) => /[.,]/.test(text));
}

/** The cells at the end of a row, if they count up from 0 or 1 and no number comes before them. */
function numbersOfColumns({ texts, numbers }: Row): readonly string[] {
  const counted = texts.slice(numbers.findIndex((number) => number !== undefined));
  const from = Number(counted[0] === '1');
  return counted.length > 2 && counted.every((text, n) => text === String(from + n)) ? counted : [];
}

/** pandas numbers the columns of an array that has no names, and may put its index before them. */
function withNumberedColumns(
  table: Table,
  top: Row,
  below: readonly Row[],
  columns: string,
  task: Task,
): Table | undefined {
  const numbers = numbersOfColumns(top);
  if (below.length === 0 || numbers.length === 0) return undefined;
  const width = widthOf(below)!;
  const names = top.texts.slice(0, -numbers.length);
  const first = width - numbers.length;
  // A word before the numbers names the index if that has numbers, and otherwise this point.
  if (first < 0 || names.some((name, column) => name !== '' && below[0].numbers[column] === undefined))
    return undefined;
  const indexed =
    first > 0 && (numbers[0] === '0' || names.length > 0 || indexIn({ ...table, points: below }, 0) === 'yes');
  const subject = `The first row, ${numbers.slice(0, 3).join(' ')}, may be a point or the numbers of the columns`;
  if (!indexed && numbers[0] === '1') {
    if (!columns && below.length > 3) task.warn(`${subject}, and is taken for a point`, confirming([0, 1, 2]));
    return undefined;
  }
  const isAsked = columns.startsWith('0');
  const isHeader = indexed || isAsked || below.some(hasDecimalMark);
  const skipping = { parameter: 'columns', value: '0,1,2', effect: 'says that it is a header' };
  if (!indexed && !isAsked) task.warn(`${subject}, and is taken for ${isHeader ? 'a header' : 'a point'}`, skipping);
  if (!isHeader) return undefined;
  // pandas prints the name of its index in a row of its own.
  const start = table.rows.find(
    (row) => row.start > top.start && row.numbers.some((each) => each !== undefined),
  )!.start;
  return { ...table, start, width, points: below, first, labels: [...Array<string>(first).fill(''), ...numbers] };
}

/** Whether a column may be a level of an index: words or whole numbers, or under an indented header a rising time. */
function mayNameRows(rows: readonly Row[], column: number, isIndented: boolean): boolean {
  return !hasFractions(rows, column) || (isIndented && isRising(rows.map((row) => row.numbers[column] ?? NaN)));
}

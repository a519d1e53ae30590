// Which columns of a table hold what. Where that is a guess and another reading is plausible, it is said or refused.
import { InputError, mendable, type Remedy } from '../../../core/errors.ts';
import type { Task } from '../../../core/task.ts';
import { columnName, positionNames } from '../columns.ts';
import { quoted } from '../refusals.ts';
import { decodeText, lineAt } from '../text.ts';
import { assignmentAsked, assignmentOf, choosing, guessedExtras, turning, type Assignment } from './assignment.ts';
import type { Separator } from './rows.ts';
import { commonest, rowsOf, SAMPLED_BYTES, sampleOf, type Row, type Sample } from './sample.ts';

export interface Layout extends Assignment {
  readonly separator: Separator;
  /** Where the first row of points begins. */
  readonly start: number;
  /** The number of points, where a row above them gives it. */
  readonly promised: number;
  /** Outside these, a row's cells may have slipped to other columns. */
  readonly fewestCells: number;
  readonly mostCells: number;
}

/** A sample without the rows above its points. */
interface Table extends Sample {
  readonly bytes: Uint8Array;
  readonly start: number;
  /** The cells that most rows have. */
  readonly width: number;
  /** One for each column, from a header that fits the rows. */
  readonly labels?: readonly string[];
  /** Why the labels may be wrong, or why the header gave none. */
  readonly doubt?: string;
}

const UNIT = /^[[(]?(in )?([µμumck]?m|met(er|re)s?|in(ch(es)?)?|ft|feet|-|units?)[\])]?$/i;
/** A table with at most this many rows, each longer than `LONG_ROW`, lies on its side. */
const FEW_ROWS = 9;
const LONG_ROW = 11;

export function findLayout(bytes: Uint8Array, columns: string, task: Task): Layout {
  const sample = sampleOf(bytes);
  const table = sample.header ? withHeader(sample, sample.header, bytes) : withoutHeader(sample, bytes, columns, task);
  const { separator, start, width, labels, points, rows } = table;
  const assignment = columns ? assignmentAsked(columns, labels, width) : assigned(table, task);
  const above = rows.findLast((row) => row.start < start);
  const allNumbers = !labels && points.every((row) => !row.numbers.includes(undefined));
  return {
    ...assignment,
    separator,
    start,
    promised: table.header && above && isCount(above) ? Number(above.texts[0]) : 0,
    // Between blanks, nothing marks the place of a missing value.
    fewestCells: (allNumbers && separator === ',') || (separator === ' ' && points.every(hasOnlyNumbers)) ? width : 0,
    // One cell too many is how a decimal comma shows in a file that commas separate.
    mostCells: separator !== ',' ? Infinity : labels ? labels.length : allNumbers ? width : Infinity,
  };
}

function faultAt({ bytes }: Pick<Table, 'bytes'>, at: number, cause: string): string {
  return `line ${lineAt(bytes, at)}: ${cause}`;
}

function hasOnlyNumbers({ numbers }: Row): boolean {
  return !numbers.includes(undefined);
}

function isCount({ texts, cells }: Row): boolean {
  return cells === 1 && /^\d+$/.test(texts[0]);
}

function widthOf(rows: readonly Row[]): number | undefined {
  return commonest(rows.map((row) => row.texts.length));
}

function withHeader(sample: Sample, header: Row, bytes: Uint8Array): Table {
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

function withoutHeader(sample: Sample, bytes: Uint8Array, columns: string, task: Task): Table {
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
    if (!columns && below.length > 3 && below.every(hasDecimalMark))
      task.warn(`${subject}, and is taken for a point`, confirming([0, 1, 2]));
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

function assigned(table: Table, task: Task): Assignment {
  const { header, labels, separator, points } = table;
  // Between blanks, an index that pandas prints only where it changes moves the other values.
  const isRagged = separator === ' ' && points.some((row) => hasOnlyNumbers(row) && row.texts.length > table.width);
  const doubt = table.doubt ?? (isRagged ? 'some rows have more values than others' : undefined);
  if (!header || !labels) return guessed({ ...table, doubt }, task);
  // R calls the index X when it reads a table back. Of two columns for an axis, the one spelt as another axis is counts.
  const all = labels.map(columnName);
  const isLone = (name: string): boolean => all.indexOf(name) === all.lastIndexOf(name);
  const model = labels.find((_, column) => /^[xyz]$/.test(all[column]) && isLone(all[column]));
  const styleOf = (label: string): string => label.replace(/[xyz]/g, 'x').replace(/[XYZ]/g, 'X');
  const isRival = (column: number): boolean =>
    /^[xyz]$/.test(all[column]) && !isLone(all[column]) && !!model && styleOf(labels[column]) !== styleOf(model);
  const names = all.map((name, column) => (isRival(column) ? '' : name));
  for (const axis of positionNames) {
    const count = names.filter((name) => name === axis).length;
    if (count === 1) continue;
    throw mendable(
      faultAt(table, header.start, `the header has ${all.includes(axis) ? 'more than one' : 'no'} column "${axis}"`),
      choosing(),
    );
  }
  const assignment = assignmentOf(names);
  if (doubt) warnOfGuess(assignment.position, doubt, task);
  return assignment;
}

function guessed(table: Table, task: Task): Assignment {
  const { start, width, points, labels } = table;
  let { first, doubt } = table;
  if (points.length <= FEW_ROWS && width - first > LONG_ROW) {
    const cause = 'it has a few long rows, which may hold x, y and z of all points rather than a point each';
    throw mendable(faultAt(table, start, cause), turning());
  }
  const alike = labels && namedAlike(labels);
  if (alike) {
    warnOfGuess(alike, `they are named ${alike.map((column) => quoted(labels[column])).join(', ')}`, task);
    return { ...assignmentOf(labels.map(columnName)), position: alike };
  }
  const column = points.map((row) => row.numbers[first] ?? NaN);
  const countsUp = isRising(column) && column.every((value, n) => Number.isInteger(value) && value === column[0] + n);
  const index = width > first + 3 ? indexIn(table, first) : 'no';
  if (labels?.[0] === '' && first === 0 && width > 3) first = 1;
  else if (index === 'yes') {
    first++;
    doubt ??= `column ${first} looks like the numbers of the points`;
    // As in a simulation's id, type, x, y, z.
    if (!hasFractions(points, first) && [1, 2, 3].every((step) => hasFractions(points, first + step))) first++;
  } else if (index === 'maybe' && countsUp) {
    const cause = 'the first numbers count up, and may be x or the numbers of the rows: add a header with x, y and z';
    throw mendable(faultAt(table, start, cause), choosing());
  } else if (points.length > 3 && width > first + 3) {
    const whole = column.every(Number.isInteger) && hasFractions(points, first + 3);
    if (whole || isRising(column) || (index === 'maybe' && points.length > FEW_ROWS))
      doubt ??= `column ${first + 1} may instead be a number or a time`;
  } else if (points.length > 3 && countsUp && hasFractions(points, first + 1) && hasFractions(points, first + 2)) {
    doubt ??= `column ${first + 1} may instead number points that have no z`;
  }
  const position = [first, first + 1, first + 2];
  const extras = guessedExtras(
    points.map((row) => row.numbers),
    first + 3,
    width,
  );
  if (doubt) warnOfGuess(position, doubt, task);
  else if (points.length === 3 && width > 3 && !extras.normal)
    task.warn('The table has three rows, which are taken for three points and not for x, y and z', turning());
  else if (width > first + 3 && !extras.normal && !extras.colour)
    task.note(`Columns ${listOf(position)} of ${width} are taken for x, y and z`, choosing('takes others'));
  return { position, ...extras, attributes: [] };
}

function listOf(position: readonly number[]): string {
  return `${position[0] + 1}, ${position[1] + 1} and ${position[2] + 1}`;
}

/** The first three columns whose names differ only in an x, a y and a z at one end, such as `centroid_x`. */
function namedAlike(labels: readonly string[]): number[] | undefined {
  const names = labels.map(columnName);
  for (const name of names.filter((each) => each !== 'nx')) {
    for (const end of [/x$/, /^x/].filter((each) => each.test(name))) {
      const columns = positionNames.map((axis) => names.indexOf(name.replace(end, axis)));
      if (!columns.includes(-1)) return columns;
    }
  }
  return undefined;
}

function confirming(position: readonly number[]): Remedy {
  return { parameter: 'columns', value: position.map((column) => column + 1).join(), effect: 'confirms it' };
}

function warnOfGuess(position: readonly number[], doubt: string, task: Task): void {
  task.warn(
    `Columns ${listOf(position)} are taken for x, y and z, though that is a guess: ${doubt}`,
    confirming(position),
  );
}

/** Whether a column may be a level of an index: words or whole numbers, or under an indented header a rising time. */
function mayNameRows(rows: readonly Row[], column: number, isIndented: boolean): boolean {
  return !hasFractions(rows, column) || (isIndented && isRising(rows.map((row) => row.numbers[column] ?? NaN)));
}

function isRising(values: readonly number[]): boolean {
  return values.length > 2 && values.every((value, at) => at === 0 || value > values[at - 1]);
}

function hasFractions(rows: readonly Row[], column: number): boolean {
  return rows.some((row) => !Number.isInteger(row.numbers[column] ?? 0));
}

/**
 * Whether a column names the rows: words, or whole numbers that never repeat. The x of a raster does not repeat within
 * its first row either, so the table's last rows count too. Among other whole numbers, it is not sure.
 */
function indexIn({ bytes, separator, points }: Table, column: number): 'yes' | 'maybe' | 'no' {
  if (points.every((row) => row.numbers[column] === undefined)) return 'yes';
  const from = Math.max(bytes.length - SAMPLED_BYTES / 32, points.at(-1)?.start ?? 0);
  const last = rowsOf(bytes.subarray(from), separator, false)
    .slice(1)
    .filter((row) => row.numbers[column + 2] !== undefined);
  const values = [...points, ...last].map((row) => row.numbers[column] ?? NaN);
  const [head, tail] = [values.slice(0, points.length), values.slice(points.length)];
  // Rising numbers end no lower than the number of rows, of which this is a low estimate.
  const fewestRows = (points.length * bytes.length) / (4 * (points.at(-1)!.start - points[0].start || Infinity));
  const startsAgain = isRising(head) && tail.length > 0 && tail.at(-1)! - head[0] < fewestRows;
  if (values.length < 2 || startsAgain || !values.every(Number.isInteger) || new Set(values).size < values.length)
    return 'no';
  return [1, 2, 3].filter((step) => hasFractions(points, column + step)).length > 1 ? 'yes' : 'maybe';
}

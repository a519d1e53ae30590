import { InputError } from '../../../core/errors.ts';
import { attributeNames, columnName, normalNames, positionNames } from '../columns.ts';
import { lineAt } from '../text.ts';
import { parseCell } from './cells.ts';
import { Rows, type Separator } from './rows.ts';

/** What the first rows of a table show of it. Columns count from 0. */
export interface Layout {
  readonly separator: Separator;
  /** Where the first row of points begins. */
  readonly start: number;
  readonly position: readonly number[];
  readonly normal?: readonly number[];
  readonly attributes: readonly (readonly [name: string, column: number])[];
  /** Outside these, a row's cells may have slipped to other columns. */
  readonly fewestCells: number;
  readonly mostCells: number;
}

interface Sample {
  readonly start: number;
  readonly remark: boolean;
  readonly texts: readonly string[];
  readonly numbers: readonly (number | undefined)[];
}

interface Guess {
  readonly separator: Separator;
  readonly header?: { readonly start: number; readonly names: readonly string[] };
  readonly position: readonly number[];
  /** The rows after the header that are no remarks, and those of them that hold a point. */
  readonly rows: readonly Sample[];
  readonly points: readonly Sample[];
}

/** On a tie the earlier wins, so that in `1,5;2,5;3,5` the commas are decimal marks. */
const separators: readonly Separator[] = [';', '\t', '|', ' ', ','];
const SAMPLED_ROWS = 200;
const SAMPLED_BYTES = 1 << 17;
const UNIT = /^[[(]?(in )?([µμumck]?m|met(er|re)s?|in(ch(es)?)?|ft|feet|-|units?)[\])]?$/i;

export function findLayout(bytes: Uint8Array): Layout {
  const start = bytes.subarray(0, SAMPLED_BYTES);
  // Where no row holds a point, the split with most numbers gives the aptest message.
  const score = ({ header, points, rows }: Guess): number =>
    (header ? 2 * points.length + 1 : points.length) + rows.filter(isMostlyNumbers).length / (SAMPLED_ROWS + 1);
  const best = separators
    .map((separator) => guess(sample(start, separator, start.length < bytes.length), separator))
    .reduce((a, b) => (score(b) > score(a) ? b : a));
  const fault = (at: number, cause: string): InputError => new InputError(`line ${lineAt(bytes, at)}: ${cause}`);
  return best.header ? namedLayout(best, best.header, bytes.length, fault) : unnamedLayout(best, fault);
}

function sample(bytes: Uint8Array, separator: Separator, cut: boolean): Sample[] {
  const rows = new Rows(bytes, separator);
  const samples: Sample[] = [];
  for (let taken = 0; !rows.done && taken < SAMPLED_ROWS;) {
    rows.next();
    if (rows.count === 0 || (cut && rows.done)) continue;
    const texts = Array.from({ length: rows.count }, (_, cell) => rows.text(cell));
    samples.push({ start: rows.start, remark: rows.isRemark, texts, numbers: texts.map(parseCell) });
    if (!rows.isRemark) taken++;
  }
  return samples;
}

/** The names of a header's columns, or nothing for another row. */
function namesOf({ texts, remark }: Sample, separator: Separator): string[] | undefined {
  // What pandas writes for an array: an index column with no name, then 0, 1 and 2.
  if (texts.join() === ',0,1,2' && separator === ',') return ['', ...positionNames];
  const isColumn = (text: string, cell: number): boolean =>
    separator !== ' ' || !(/^[[(]/.test(text) || (cell === 0 && /^(#+|\/\/)$/.test(text)));
  const names = texts.filter(isColumn).map(columnName);
  const axes = positionNames.filter((axis) => names.includes(axis));
  // A remark such as "# the columns are x y z" names no columns.
  if (remark && ![...positionNames, 'id', 'index'].includes(names[0])) return undefined;
  return axes.length >= (remark ? 3 : 2) ? names : undefined;
}

function guess(samples: readonly Sample[], separator: Separator): Guess {
  const holdsPoint = (position: readonly number[]) => (row: Sample) =>
    position.every((column) => column < 0 || row.numbers[column] !== undefined);
  const firstNumbers = samples.findIndex((row) => !row.remark && isMostlyNumbers(row) && !namesOf(row, separator));
  const above = firstNumbers < 0 ? samples : samples.slice(0, firstNumbers);
  const at = above.findLastIndex((row) => namesOf(row, separator));
  const rows = samples.slice(at + 1).filter((row) => !row.remark);
  const names = at < 0 ? undefined : namesOf(samples[at], separator);
  if (names) {
    const position = positionNames.map((axis) => names.indexOf(axis));
    const points = rows.filter(holdsPoint(position));
    // A title can mention x and y too, but then no numbers stand under them.
    if (points.length > 0 || !rows.some((row) => firstTriple(row) >= 0)) {
      return { separator, header: { start: samples[at].start, names }, position, rows, points };
    }
  }
  const first = commonest(rows.map(firstTriple).filter((column) => column >= 0)) ?? 0;
  const position = [first, first + 1, first + 2];
  return { separator, position, rows, points: rows.filter(holdsPoint(position)) };
}

function isMostlyNumbers({ texts, numbers }: Sample): boolean {
  const count = numbers.filter((number) => number !== undefined).length;
  return count >= 2 && 2 * count > texts.filter(Boolean).length;
}

function firstTriple({ numbers }: Sample): number {
  return numbers.findIndex((_, column) => [0, 1, 2].every((step) => numbers[column + step] !== undefined));
}

function commonest(values: readonly number[]): number | undefined {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}

type Fault = (at: number, cause: string) => InputError;

function namedLayout(guessed: Guess, header: NonNullable<Guess['header']>, end: number, fault: Fault): Layout {
  const { separator, position, rows } = guessed;
  const { names } = header;
  for (const axis of positionNames) {
    const count = names.filter((name) => name === axis).length;
    if (count !== 1) throw fault(header.start, `the header has ${count ? 'more than one' : 'no'} column "${axis}"`);
  }
  const normal = normalNames.map((name) => names.indexOf(name));
  const isUnitsOrRule = (row: Sample): boolean =>
    position.every((column) => UNIT.test(row.texts[column] ?? '') || /^[-=_]{2,}$/.test(row.texts[column] ?? ''));
  return {
    separator,
    start: rows.find((row) => !isUnitsOrRule(row))?.start ?? end,
    position,
    normal: normal.includes(-1) ? undefined : normal,
    attributes: attributeNames.map((name) => [name, names.indexOf(name)] as const).filter(([, column]) => column >= 0),
    fewestCells: 0,
    // One cell too many is how a decimal comma shows in a file that commas separate.
    mostCells: separator === ',' ? names.length : Infinity,
  };
}

function unnamedLayout({ separator, position, rows, points }: Guess, fault: Fault): Layout {
  // Titles are skipped, but a row of numbers with a fault in it is not, so that the fault is reported.
  const first = rows.find((row) => position.filter((column) => row.numbers[column] !== undefined).length >= 2);
  const start = first?.start ?? rows.find((row) => /^[+-]?[\d.]+[\s,;|]+[+-]?[\d.]/.test(row.texts.join(' ')))?.start;
  if (start === undefined) throw new InputError('it holds no points: no row has the three numbers x, y and z');
  const width = commonest(points.map((row) => row.texts.length)) ?? 3;
  if (width > position[2] + 1 && countsUp(points, position[0])) {
    throw fault(
      start,
      'the first numbers count up, and may be x or the numbers of the rows: add a header with x, y and z',
    );
  }
  const allNumbers = points.every((row) => !row.numbers.includes(undefined));
  return {
    separator,
    start,
    position,
    normal: findNormal(points, position[2] + 1, width),
    attributes: [],
    fewestCells: allNumbers && (separator === ' ' || separator === ',') ? width : 0,
    mostCells: allNumbers && separator === ',' ? width : Infinity,
  };
}

function countsUp(points: readonly Sample[], column: number): boolean {
  const first = points[0].numbers[column] ?? NaN;
  const counts = points.every((row, i) => /^\d+$/.test(row.texts[column]) && row.numbers[column] === first + i);
  return points.length >= 3 && counts;
}

/** Three columns that make vectors of unit length. Pure red, green and blue do too, and are left for colours. */
function findNormal(points: readonly Sample[], from: number, width: number): number[] | undefined {
  for (let first = from; first + 3 <= width; first++) {
    const vectors = points.map((row) => [0, 1, 2].map((step) => row.numbers[first + step] ?? 0));
    const given = vectors.filter((vector) => Math.hypot(...vector) > 0);
    const unit = given.every((vector) => Math.abs(Math.hypot(...vector) - 1) < 0.02);
    const likeColours = given.every((vector) => vector.every((value) => value === 0 || value === 1));
    if (unit && !likeColours && 2 * given.length > points.length) return [first, first + 1, first + 2];
  }
  return undefined;
}

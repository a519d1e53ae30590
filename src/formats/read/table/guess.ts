// Which columns of a table hold what. Where that is a guess and another reading is plausible, it is said or refused.
import { mendable, type Remedy } from '../../../core/errors.ts';
import type { Task } from '../../../core/task.ts';
import { columnName, positionNames } from '../columns.ts';
import { quoted } from '../refusals.ts';
import { lineAt } from '../text.ts';
import { assignmentOf, choosing, guessedExtras, turning, type Assignment } from './assignment.ts';
import type { Row } from './sample.ts';
import { hasFractions, hasOnlyNumbers, indexIn, isRising, spreadOf, type Table } from './traits.ts';

/** A table with at most this many rows, each longer than `LONG_ROW`, lies on its side. */
const FEW_ROWS = 9;
const LONG_ROW = 11;
/** Two columns whose ranges are within this factor of each other may hold the same kind of thing. */
const ALIKE = 4;

function faultAt({ bytes }: Pick<Table, 'bytes'>, at: number, cause: string): string {
  return `line ${lineAt(bytes, at)}: ${cause}`;
}

export function assigned(table: Table, task: Task): Assignment {
  const { header, labels, separator, points } = table;
  // Between blanks, an index that pandas prints only where it changes moves the other values.
  const isRagged = separator === ' ' && points.some((row) => hasOnlyNumbers(row) && row.texts.length > table.width);
  const doubt = table.doubt ?? (isRagged ? 'some rows have more values than others' : undefined);
  if (!header || !labels) return guessed({ ...table, doubt }, task);
  // R calls the index X when it reads a table back. Of two columns for one axis, that spelt like the others wins.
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
  if (points.length > 3 && width > first + 3 && !extras.normal) doubt ??= rivalOf(points, first, !!extras.colour);
  if (doubt) warnOfGuess(position, doubt, task);
  else if (points.length === 3 && width > 3 && !extras.normal)
    task.warn('The table has three rows, which are taken for three points and not for x, y and z', turning());
  else if (width > first + 3 && !extras.normal && !extras.colour)
    task.note(`Columns ${listOf(position)} of ${width} are taken for x, y and z`, choosing('takes others'));
  return { position, ...extras, attributes: [] };
}

/** Why the column after x, y and z may as well be a coordinate, and one of those an index or a value. */
function rivalOf(points: readonly Row[], first: number, hasColours: boolean): string | undefined {
  const [own, next] = [[first, first + 1, first + 2], first + 3];
  if (points.some((row) => row.numbers[next] === undefined)) return undefined;
  if (!own.some((column) => hasFractions(points, column))) return 'they hold whole numbers, as indices would';
  if (hasColours || !hasFractions(points, next)) return undefined;
  if ([1, 2].every((step) => hasFractions(points, next + step))) return 'the next three columns may be a position too';
  const spread = spreadOf(points, next);
  const isAlike = own.some((column) => Math.abs(Math.log(spreadOf(points, column) / spread)) < Math.log(ALIKE));
  return isAlike ? `column ${next + 1} holds numbers like theirs` : undefined;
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

export function confirming(position: readonly number[]): Remedy {
  return { parameter: 'columns', value: position.map((column) => column + 1).join(), effect: 'confirms it' };
}

function warnOfGuess(position: readonly number[], doubt: string, task: Task): void {
  task.warn(
    `Columns ${listOf(position)} are taken for x, y and z, though that is a guess: ${doubt}`,
    confirming(position),
  );
}

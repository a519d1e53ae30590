// Where a table's points begin, and what their rows hold.
import type { Task } from '../../../core/task.ts';
import { assignmentAsked, type Assignment } from './assignment.ts';
import { assigned } from './guess.ts';
import { isCount, withHeader, withoutHeader } from './header.ts';
import type { Separator } from './rows.ts';
import { sampleOf } from './sample.ts';
import { hasOnlyNumbers } from './traits.ts';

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

export function findLayout(bytes: Uint8Array, columns: string, task: Task): Layout {
  const sample = sampleOf(bytes);
  const table = sample.header ? withHeader(sample, sample.header, bytes) : withoutHeader(sample, bytes, columns, task);
  const { separator, start, width, labels, points, rows } = table;
  const numbers = points.map((row) => row.numbers);
  const assignment = columns ? assignmentAsked(columns, labels, width, numbers) : assigned(table, task);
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

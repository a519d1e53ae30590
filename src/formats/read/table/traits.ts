// What the numbers in a table's columns look like.
import { rowsOf, SAMPLED_BYTES, type Row, type Sample } from './sample.ts';

/** A sample without the rows above its points. */
export interface Table extends Sample {
  readonly bytes: Uint8Array;
  readonly start: number;
  /** The cells that most rows have. */
  readonly width: number;
  /** One for each column, from a header that fits the rows. */
  readonly labels?: readonly string[];
  /** Why the labels may be wrong, or why the header gave none. */
  readonly doubt?: string;
}

export function hasOnlyNumbers({ numbers }: Row): boolean {
  return !numbers.includes(undefined);
}

export function isRising(values: readonly number[]): boolean {
  return values.length > 2 && values.every((value, at) => at === 0 || value > values[at - 1]);
}

export function hasFractions(rows: readonly Row[], column: number): boolean {
  return rows.some((row) => !Number.isInteger(row.numbers[column] ?? 0));
}

export function spreadOf(rows: readonly Row[], column: number): number {
  const values = rows.map((row) => row.numbers[column] ?? NaN).filter(Number.isFinite);
  return Math.max(...values) - Math.min(...values);
}

/**
 * Whether a column names the rows: words, or whole numbers that never repeat. The x of a raster does not repeat within
 * its first row either, so the table's last rows count too. Among other whole numbers, it is not sure.
 */
export function indexIn({ bytes, separator, points }: Table, column: number): 'yes' | 'maybe' | 'no' {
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

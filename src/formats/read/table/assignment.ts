import { InputError, mendable, type Remedy } from '../../../core/errors.ts';
import { attributeNames, columnName, normalNames, positionNames } from '../columns.ts';
import { quoted } from '../refusals.ts';

/** What the columns of a table or an array hold. They count from 0. */
export interface Assignment {
  readonly position: readonly number[];
  readonly normal?: readonly number[];
  readonly colour?: readonly number[];
  readonly attributes: readonly (readonly [name: string, column: number])[];
}

/** The cells of some rows. Text is undefined. */
type Numbers = readonly (readonly (number | undefined)[])[];

/** The value of `columns` for a table that has a point in each column, and x, y and z in its rows. */
export const BY_ROWS = 'rows';

export function choosing(effect = 'names the columns of x, y and z, such as 2,3,4'): Remedy {
  return { parameter: 'columns', effect };
}

export function turning(): Remedy {
  return { parameter: 'columns', value: BY_ROWS, effect: 'reads a point from each column' };
}

/** From our name for each column. Without x, y or z, the position has −1. */
export function assignmentOf(names: readonly string[]): Assignment {
  const all = (wanted: readonly string[]): number[] | undefined =>
    wanted.every((name) => names.includes(name)) ? wanted.map((name) => names.indexOf(name)) : undefined;
  return {
    position: positionNames.map((axis) => names.indexOf(axis)),
    normal: all(normalNames),
    colour: all(['red', 'green', 'blue']) ?? all(['r', 'g', 'b']),
    attributes: attributeNames.map((name) => [name, names.indexOf(name)] as const).filter(([, column]) => column >= 0),
  };
}

/**
 * What the user asked for: the numbers of the columns of x, y and z (`2,3,4`), their names in the header
 * (`East,North,Height`), or what each column holds in turn (`id,x,y,z,r,g,b`). Where no header names them, normals and
 * colours are still told from the numbers in some `rows`.
 */
export function assignmentAsked(
  columns: string,
  header: readonly string[] | undefined,
  width: number,
  rows: Numbers,
): Assignment {
  const words = columns.split(/[,;]/).map((word) => word.trim());
  const fault = (cause: string): InputError => mendable(`the columns ${quoted(columns)} ${cause}`, choosing());
  const checked = (assignment: Assignment): Assignment => {
    const { position, normal = [], colour = [], attributes } = assignment;
    if (new Set(position).size < 3) throw fault('must be three different ones');
    if (Math.max(...position, ...normal, ...colour, ...attributes.map(([, column]) => column)) >= width)
      throw fault(`go past the ${width} that the rows have`);
    return assignment;
  };
  const named = header ? assignmentOf(header.map(columnName)) : { attributes: [] };
  if (words.length === 3 && words.every((word) => /^[1-9]\d*$/.test(word))) {
    const position = words.map((word) => Number(word) - 1);
    return checked({ ...named, ...(!header && guessedExtras(rows, Math.max(...position) + 1, width)), position });
  }

  const names = words.map(columnName);
  const inHeader = words.map((word, at) =>
    header?.includes(word) ? header.indexOf(word) : (header?.map(columnName).indexOf(names[at]) ?? -1),
  );
  const isList = positionNames.every((axis) => names.includes(axis));
  if (words.length === 3 && !inHeader.includes(-1) && !(isList && width === 3))
    return checked({ ...named, position: inHeader });
  if (isList) return checked(assignmentOf(names));
  throw fault('are neither three numbers from 1 up, nor three names in the header, nor a list with x, y and z in it');
}

/** The normals and colours among the columns from `from` on, told by the numbers in some rows. */
export function guessedExtras(rows: Numbers, from: number, width: number): Pick<Assignment, 'normal' | 'colour'> {
  const starts = Array.from(
    { length: Math.max(Math.min(width, rows[0]?.length ?? 0) - 2 - from, 0) },
    (_, step) => from + step,
  );
  const vectorsAt = (first: number): number[][] => rows.map((row) => [0, 1, 2].map((step) => row[first + step] ?? NaN));
  const normal = starts.find((first) => areNormals(vectorsAt(first)));
  // An intensity comes before the colour, as in PTS, and an opaque alpha after it.
  const isAlpha = (column: number): boolean => width - from > 3 && rows.every((row) => row[column] === 255);
  const colour = starts.findLast(
    (first) =>
      (normal === undefined || Math.abs(first - normal) > 2) &&
      !isAlpha(first + 2) &&
      areColours(vectorsAt(first).flat()),
  );
  const [normals, colours] = [normal, colour].map((first) =>
    first === undefined ? undefined : [first, first + 1, first + 2],
  );
  return { normal: normals, colour: colours };
}

/** Of unit length, where there is one. Pure red, green and blue are too, and are left for colours. */
function areNormals(vectors: readonly number[][]): boolean {
  const given = vectors.filter((vector) => Math.hypot(...vector) > 0);
  const unit = given.every((vector) => Math.abs(Math.hypot(...vector) - 1) < 0.02);
  const likeColours = given.every((vector) => vector.every((value) => value === 0 || value === 1));
  return unit && !likeColours && 2 * given.length > vectors.length;
}

function areColours(values: readonly number[]): boolean {
  return (
    values.every((value) => value >= 0 && value <= 1) ||
    values.every((value) => Number.isInteger(value) && value >= 0 && value <= 65_535)
  );
}

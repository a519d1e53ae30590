import { InputError, mendable } from '../../core/errors.ts';
import { formatCount } from '../../core/format-count.ts';
import type { Task } from '../../core/task.ts';
import { attribute } from '../../geometry/attributes.ts';
import { createGeometry, type Attribute } from '../../geometry/geometry.ts';
import { checkCloud } from './cloud/blanks.ts';
import { colourAttribute } from './cloud/colours.ts';
import { withNormals } from './normals.ts';
import { inSlices, viewOf, type Model, type ReadContext } from './reader.ts';
import { checkLimit, NothingInFile, quoted, truncated } from './refusals.ts';
import { copyColumn, isScalar, scalarReaders, sizeOf, type Scalar } from './scalars.ts';
import { assignmentAsked, BY_ROWS, choosing, guessedExtras, turning, type Assignment } from './table/assignment.ts';
import { decodeText, startsWith } from './text.ts';

interface Table {
  readonly bytes: Uint8Array;
  readonly scalar: Scalar;
  readonly littleEndian: boolean;
  readonly byColumn: boolean;
  readonly rows: number;
  readonly columns: number;
  readonly start: number;
}

/** What the columns hold is told from this many rows, and this many columns. */
const SAMPLED_ROWS = 200;
const SAMPLED_COLUMNS = 32;

/** N×3 positions, with normals, colours or both in three more columns each. The result may be a view of `bytes`. */
export async function readNpy(bytes: Uint8Array, context: ReadContext): Promise<Model> {
  const { task, positionsOnly } = context;
  const asked = context.columns?.trim() ?? '';
  const table = readHeader(bytes, asked === BY_ROWS);
  const { position, normal, colour, attributes } =
    asked && asked !== BY_ROWS
      ? assignmentAsked(asked, undefined, table.columns, sampleOf(table))
      : guessed(table, context);
  const positions =
    (position.join() === '0,1,2' && packedPositions(table)) || (await gather(table, position, Float64Array, task));
  checkCloud(positions, (row) => `row ${row} (counting from 0)`);
  const kept: Attribute[] = [];
  if (positionsOnly) return { geometry: createGeometry({ positions }), up: 'z' };
  for (const [name, column] of attributes)
    kept.push(attribute('point', name, await gather(table, [column], Float32Array, task)));
  if (colour && context.colour) kept.push(colourAttribute(await gather(table, colour, Float32Array, task)));
  const normals = normal && (await gather(table, normal, Float32Array, task));
  return { geometry: withNormals(createGeometry({ positions, attributes: kept }), normals, task), up: 'z' };
}

function guessed(table: Table, { task, positionsOnly }: ReadContext): Assignment {
  const { rows, columns } = table;
  if (!(positionsOnly ? [3] : [3, 6, 9]).includes(columns)) {
    const cause = `the array's shape is (${rows}, ${columns}), and points need (N, 3)`;
    if (rows === 3) throw mendable(`${cause}: transpose it`, turning());
    throw columns > 3 ? mendable(cause, choosing()) : new InputError(cause);
  }
  if (rows === 3 && columns > 3)
    task.warn('The array has three rows, which are taken for three points and not for x, y and z', turning());
  const numbers = sampleOf(table);
  const { normal, colour } = guessedExtras(numbers, 3, columns);
  const position = [0, 1, 2];
  const firsts = numbers.map((row) => row[0]);
  if (
    columns > 3 &&
    !normal &&
    numbers.length > 3 &&
    firsts.every((x, n) => Number.isInteger(x) && (n === 0 || x > firsts[n - 1]))
  )
    task.warn('Columns 1, 2 and 3 are taken for x, y and z, though column 1 may number the points', choosing());
  if (columns !== 6 || normal) return { position, normal, colour, attributes: [] };
  // Normals need not be of unit length, but they point all ways.
  const values = numbers.flatMap((row) => row.slice(3));
  if (values.some((value) => value < 0) || values.every((value) => value === 0 || value === 1))
    return { position, normal: [3, 4, 5], attributes: [] };
  task.note('Columns 4 to 6 of the array are taken for colours', {
    parameter: 'columns',
    value: 'x,y,z,nx,ny,nz',
    effect: 'takes them for normals',
  });
  return { position, colour: [3, 4, 5], attributes: [] };
}

/** Rows from all over the array that hold only finite numbers. */
function sampleOf(table: Table): number[][] {
  const { rows, columns, scalar, littleEndian } = table;
  const view = viewOf(table.bytes);
  const sampled = Math.min(rows, SAMPLED_ROWS);
  return Array.from({ length: sampled }, (_, n) =>
    Array.from({ length: Math.min(columns, SAMPLED_COLUMNS) }, (__, column) => {
      const { start, stride } = placeOf(table, column);
      return scalarReaders[scalar](view, start + Math.floor((n * rows) / sampled) * stride, littleEndian);
    }),
  ).filter((row) => row.every(Number.isFinite));
}

function readHeader(bytes: Uint8Array, turned: boolean): Table {
  if (!startsWith(bytes, '\x93NUMPY'))
    throw new InputError('byte 0: it is not a NumPy file, as numpy.save writes them');
  if (bytes.length < 12) throw truncated(bytes.length, 'inside the header');
  const view = viewOf(bytes);
  const start = bytes[6] === 1 ? 10 + view.getUint16(8, true) : 12 + view.getUint32(8, true);
  if (start > bytes.length) throw truncated(bytes.length, 'inside the header');
  const header = decodeText(bytes.subarray(10, Math.min(start, 4096)));
  const type = /['"]descr['"]\s*:\s*(?:['"]([^'"]*)|\[)/.exec(header);
  const sizes = /['"]shape['"]\s*:\s*\(([\d\s,L]*)\)/.exec(header);
  if (!type || !sizes) throw new InputError('byte 10: the header does not give a type and a shape');
  const scalar = type[1]?.replace(/^[<>|=]/, '') ?? 'records';
  if (!isScalar(scalar)) {
    throw new InputError(
      `the array's type is ${quoted(type[1] ?? scalar)}, and points need float32, float64 or integers`,
    );
  }
  const shape = (sizes[1].match(/\d+/g) ?? []).map(Number);
  const [rows, columns] = turned ? shape.toReversed() : shape;
  if (rows === 0) throw new NothingInFile('the array is empty: it has no points');
  if (shape.length !== 2) throw new InputError(`the array's shape is (${shape.join(', ')}), and points need (N, 3)`);
  const end = start + rows * columns * sizeOf(scalar);
  if (end > bytes.length)
    throw truncated(bytes.length, `but its ${formatCount(rows)} points need ${formatCount(end)} bytes`);
  checkLimit(rows, 'points');
  const byColumn = /['"]fortran_order['"]\s*:\s*True/.test(header) !== turned;
  return { bytes, scalar, littleEndian: !type[1].startsWith('>'), byColumn, rows, columns, start };
}

/** The usual layouts: float64 needs no copy, and float32 one native one. */
function packedPositions({
  bytes,
  scalar,
  littleEndian,
  byColumn,
  rows,
  columns,
  start,
}: Table): Float64Array | undefined {
  const offset = bytes.byteOffset + start;
  if (!littleEndian || byColumn || columns !== 3 || offset % sizeOf(scalar) !== 0) return undefined;
  if (scalar === 'f8') return new Float64Array(bytes.buffer, offset, 3 * rows);
  if (scalar === 'f4') return new Float64Array(new Float32Array(bytes.buffer, offset, 3 * rows));
  return undefined;
}

function placeOf({ scalar, byColumn, rows, columns, start }: Table, column: number): { start: number; stride: number } {
  const size = sizeOf(scalar);
  return { start: start + column * (byColumn ? size * rows : size), stride: byColumn ? size : size * columns };
}

async function gather<Values extends Float64Array | Float32Array>(
  table: Table,
  columns: readonly number[],
  Type: new (length: number) => Values,
  task: Task,
): Promise<Values> {
  const { scalar, littleEndian, rows } = table;
  const view = viewOf(table.bytes);
  const values = new Type(columns.length * rows);
  await inSlices(rows, task, (from, to) => {
    columns.forEach((column, lane) => {
      copyColumn(
        { view, scalar, littleEndian, ...placeOf(table, column) },
        { values, width: columns.length, lane },
        from,
        to,
      );
    });
  });
  return values;
}

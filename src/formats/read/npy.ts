import { InputError } from '../../core/errors.ts';
import { formatCount } from '../../core/format-count.ts';
import type { Task } from '../../core/task.ts';
import { createGeometry } from '../../geometry/geometry.ts';
import { withNormals } from './normals.ts';
import { inSlices, viewOf, type Model, type ReadContext } from './reader.ts';
import { checkCoordinates, checkLimit, quoted, truncated } from './refusals.ts';
import { copyColumn, isScalar, sizeOf, type Scalar } from './scalars.ts';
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

/** N×3 positions, or N×6 positions and normals. The result may be a view of `bytes`. */
export async function readNpy(bytes: Uint8Array, { task, positionsOnly }: ReadContext): Promise<Model> {
  const table = readHeader(bytes, positionsOnly ? [3] : [3, 6]);
  const positions = packedPositions(table) ?? (await gather(table, 0, new Float64Array(3 * table.rows), task));
  checkCoordinates(positions, (row) => `row ${row} (counting from 0)`);
  const normals = table.columns === 6 ? await gather(table, 3, new Float32Array(3 * table.rows), task) : undefined;
  return { geometry: withNormals(createGeometry({ positions }), normals, task), up: 'z' };
}

function readHeader(bytes: Uint8Array, widths: readonly number[]): Table {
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
  const [rows, columns] = shape;
  if (rows === 0) throw new InputError('the array is empty: it has no points');
  if (shape.length !== 2 || !widths.includes(columns)) {
    const hint = shape.length === 2 && rows === 3 ? ': transpose it' : '';
    throw new InputError(`the array's shape is (${shape.join(', ')}), and points need (N, 3)${hint}`);
  }
  const end = start + rows * columns * sizeOf(scalar);
  if (end > bytes.length)
    throw truncated(bytes.length, `but its ${formatCount(rows)} points need ${formatCount(end)} bytes`);
  checkLimit(rows, 'points');
  const byColumn = /['"]fortran_order['"]\s*:\s*True/.test(header);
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

/** Three columns, from `first` on. */
async function gather<T extends Float64Array | Float32Array>(
  table: Table,
  first: number,
  values: T,
  task: Task,
): Promise<T> {
  const { scalar, littleEndian, byColumn, rows, columns } = table;
  const view = viewOf(table.bytes);
  const size = sizeOf(scalar);
  const stride = byColumn ? size : size * columns;
  await inSlices(rows, task, (from, to) => {
    for (let lane = 0; lane < 3; lane++) {
      const start = table.start + (first + lane) * (byColumn ? size * rows : size);
      copyColumn({ view, scalar, littleEndian, start, stride }, { values, width: 3, lane }, from, to);
    }
  });
  return values;
}

// The Point Cloud Library's format, as text, as binary rows, or as compressed columns.
import { InputError } from '../../../core/errors.ts';
import { formatCount } from '../../../core/format-count.ts';
import type { Task } from '../../../core/task.ts';
import { attribute } from '../../../geometry/attributes.ts';
import { createGeometry } from '../../../geometry/geometry.ts';
import { attributeNames, columnName, normalNames, positionNames } from '../columns.ts';
import { withNormals } from '../normals.ts';
import { inSlices, viewOf, type Model, type ReadContext } from '../reader.ts';
import { checkLimit, NothingInFile, quoted, truncated } from '../refusals.ts';
import { copyColumn, isScalar, sizeOf, type Lane, type Scalar } from '../scalars.ts';
import { Scanner } from '../scanner.ts';
import { Allowance } from '../scene/unpacking.ts';
import { fromWide, narrowText, withoutMark } from '../text.ts';
import { checkCloud } from './blanks.ts';
import { colourAttribute } from './colours.ts';
import { unpackLzf } from './lzf.ts';

interface Field {
  readonly name: string;
  readonly scalar: Scalar;
  /** The numbers and the bytes of a row that come before it, and its own bytes. */
  readonly index: number;
  readonly offset: number;
  readonly bytes: number;
}

interface Header {
  readonly fields: readonly Field[];
  readonly rowNumbers: number;
  readonly rowBytes: number;
  readonly count: number;
  readonly encoding: string;
  readonly start: number;
}

/** Where a field goes. Colour is four bytes in one number, whatever type it claims. */
interface Target extends Lane {
  readonly field: Field;
  readonly packed?: boolean;
}

const MOST_NUMBERS = 65_536;

export async function readPcd(file: Uint8Array, { task, colour, positionsOnly }: ReadContext): Promise<Model> {
  const bytes = withoutMark(fromWide(file));
  const header = readHeader(bytes);
  const { fields, count } = header;
  const fieldOf = (name: string): Field | undefined => fields.find((field) => field.name === name);
  const missing = positionNames.find((name) => !fieldOf(name));
  if (missing) throw new InputError(`the header has no field "${missing}"`);
  const body = header.encoding === 'ascii' ? checkedText(bytes, header) : binaryBody(bytes, header);

  const targets: Target[] = [];
  function want<Values extends Lane['values']>(
    names: readonly string[],
    Type: new (length: number) => Values,
  ): Values | undefined {
    if (!names.every(fieldOf)) return undefined;
    const values = new Type(names.length * count);
    names.forEach((name, lane) =>
      targets.push({ field: fieldOf(name)!, values, width: names.length, lane, packed: name.startsWith('rgb') }),
    );
    return values;
  }
  const positions = want(positionNames, Float64Array)!;
  const normals = positionsOnly ? undefined : want(normalNames, Float32Array);
  const weights = (positionsOnly ? [] : attributeNames).map((name) => ({ name, values: want([name], Float32Array) }));
  const packing = ['rgb', 'rgba'].find((name) => fieldOf(name)?.bytes === 4);
  const packed = colour && packing ? want([packing], Float64Array) : undefined;
  await (header.encoding === 'ascii' ? readText : readBinary)(body, header, targets, task);

  checkCloud(positions, (point) => `point ${point + 1}`);
  const attributes = weights.flatMap(({ name, values }) => (values ? [attribute('point', name, values)] : []));
  if (packed) {
    const levels = new Float32Array(3 * count).map(
      (_, at) => (packed[Math.floor(at / 3)] >>> (16 - 8 * (at % 3))) & 255,
    );
    attributes.push(colourAttribute(levels, 255));
  }
  return { geometry: withNormals(createGeometry({ positions, attributes }), normals, task), up: 'z' };
}

function readHeader(bytes: Uint8Array): Header {
  const scanner = new Scanner(bytes);
  const lines = new Map<string, string[]>();
  while (!lines.has('DATA')) {
    if (scanner.done || scanner.at > 1 << 20)
      throw new InputError('it is not a PCD file, or is truncated: the header has no line DATA');
    const [key, ...values] = scanner.rest().split(/\s+/);
    lines.set(key.toUpperCase(), values);
    scanner.nextLine();
  }
  const names = lines.get('FIELDS') ?? lines.get('COLUMNS') ?? [];
  let [rowNumbers, rowBytes] = [0, 0];
  const fields = names.map((label, at): Field => {
    const scalar = `${lines.get('TYPE')?.[at] ?? 'F'}${lines.get('SIZE')?.[at] ?? 4}`.toLowerCase();
    const repeats = Number(lines.get('COUNT')?.[at] ?? 1);
    if (!isScalar(scalar) || !Number.isInteger(repeats) || repeats < 1 || rowNumbers + repeats > MOST_NUMBERS)
      throw new InputError(`the header's TYPE, SIZE or COUNT is wrong for the field ${quoted(label)}`);
    const field = {
      name: columnName(label),
      scalar,
      index: rowNumbers,
      offset: rowBytes,
      bytes: repeats * sizeOf(scalar),
    };
    rowNumbers += repeats;
    rowBytes += field.bytes;
    return field;
  });
  const count = Number(
    lines.get('POINTS')?.[0] ?? Number(lines.get('WIDTH')?.[0]) * Number(lines.get('HEIGHT')?.[0] ?? 1),
  );
  if (!Number.isInteger(count) || count < 0) throw new InputError('the header does not give the number of POINTS');
  if (count === 0) throw new NothingInFile('it holds no points');
  checkLimit(count, 'points');
  const encoding = lines.get('DATA')?.[0]?.toLowerCase() ?? '';
  if (!['ascii', 'binary', 'binary_compressed'].includes(encoding))
    throw new InputError(`the DATA is ${quoted(encoding)}, not ascii, binary or binary_compressed`);
  return { fields, rowNumbers, rowBytes, count, encoding, start: scanner.at };
}

function tooShort(length: number, count: number): InputError {
  return truncated(length, `before the last of its ${formatCount(count)} points`);
}

function checkedText(bytes: Uint8Array, { start, count, rowNumbers }: Header): Uint8Array {
  if (start + 2 * rowNumbers * count - 1 > bytes.length) throw tooShort(bytes.length, count);
  return narrowText(bytes);
}

function binaryBody(bytes: Uint8Array, { start, count, rowBytes, encoding }: Header): Uint8Array {
  const size = count * rowBytes;
  if (encoding === 'binary') {
    if (start + size > bytes.length) throw tooShort(bytes.length, count);
    return bytes.subarray(start);
  }
  const view = viewOf(bytes);
  const end = start + 8 <= bytes.length ? start + 8 + view.getUint32(start, true) : Infinity;
  if (end > bytes.length) throw tooShort(bytes.length, count);
  if (view.getUint32(start + 4, true) !== size)
    throw new InputError(`byte ${start + 4}: the compressed points do not have the size that the header gives`);
  new Allowance(bytes.length).spend(size);
  return unpackLzf(bytes.subarray(start + 8, end), size);
}

function readBinary(
  body: Uint8Array,
  { count, rowBytes, encoding }: Header,
  targets: readonly Target[],
  task: Task,
): Promise<void> {
  const view = viewOf(body);
  return inSlices(count, task, (from, to) => {
    for (const target of targets) {
      const { scalar, offset, bytes } = target.field;
      const [start, stride] = encoding === 'binary' ? [offset, rowBytes] : [offset * count, bytes];
      copyColumn({ view, scalar: target.packed ? 'u4' : scalar, littleEndian: true, start, stride }, target, from, to);
    }
  });
}

async function readText(
  text: Uint8Array,
  { start, count, rowNumbers }: Header,
  targets: readonly Target[],
  task: Task,
): Promise<void> {
  const scanner = new Scanner(text, start);
  const row = new Float64Array(rowNumbers);
  const asFloat = new Float32Array(1);
  const asBits = new Uint32Array(asFloat.buffer);
  await inSlices(count, task, (from, to) => {
    for (let point = from; point < to; point++) {
      if (!scanner.findContent()) throw tooShort(text.length, count);
      const found = scanner.numbers(row, 0, rowNumbers);
      if (found < rowNumbers) throw scanner.missingNumber(found, rowNumbers);
      for (const { field, values, width, lane, packed } of targets) {
        // A colour is printed as the whole number, or as the float that has its bits.
        asFloat[0] = row[field.index];
        const isFloat = packed && !(Number.isInteger(row[field.index]) && Math.abs(row[field.index]) < 2 ** 32);
        values[point * width + lane] = isFloat ? asBits[0] : row[field.index];
      }
      scanner.nextLine();
    }
  });
  scanner.checkDecimalMarks();
}

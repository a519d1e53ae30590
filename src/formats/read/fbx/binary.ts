import type { Task } from '../../../core/task.ts';
import { viewOf } from '../reader.ts';
import { checkLimit, truncated } from '../refusals.ts';
import { copyColumn, sizeOf, type Scalar } from '../scalars.ts';
import { Cursor } from '../scene/cursor.ts';
import { checkNesting } from '../scene/flatten.ts';
import { collect, inflatePieces } from '../scene/inflate.ts';
import type { Allowance } from '../scene/unpacking.ts';
import { decodeText } from '../text.ts';
import type { FbxRecord, Value, Wanted } from './record.ts';

/** By type code. In lower case the code stands for an array. */
const scalars: Readonly<Partial<Record<string, Scalar>>> = {
  B: 'u1',
  C: 'u1',
  Z: 'i1',
  Y: 'i2',
  I: 'i4',
  L: 'i8',
  F: 'f4',
  D: 'f8',
};

const VERSION_AT = 23;
const FIRST_WIDE_VERSION = 7500;

export function parseBinary(bytes: Uint8Array, wanted: Wanted, allowance: Allowance, task: Task): FbxRecord[] {
  const cursor = new Cursor(bytes, VERSION_AT);
  const offset = cursor.read('u4') >= FIRST_WIDE_VERSION ? 'u8' : 'u4';
  let kept = 0;

  function readArray(scalar: Scalar): () => Promise<Float64Array> {
    const place = `byte ${cursor.at}`;
    const [count, deflated, length] = cursor.readMany('u4', 3);
    const start = cursor.skip(length);
    const size = count * sizeOf(scalar);
    if (!deflated && size !== length)
      throw cursor.fault(`an array of ${length} bytes is too short or long for its count`);
    return async () => {
      if (!deflated) return new Cursor(bytes, start).readMany(scalar, count);
      checkLimit(count / 3, 'points');
      // The first two bytes are zlib's header.
      const packed = bytes.subarray(start + 2, start + length);
      allowance.spend(size);
      // They are unpacked into the end of the array, and widened from the front, so that no second one is needed.
      const values = new Float64Array(count);
      const stored = new Uint8Array(values.buffer, values.byteLength - size);
      await collect(inflatePieces(packed, size, place, task), stored);
      const column = { view: viewOf(stored), scalar, littleEndian: true, start: 0, stride: sizeOf(scalar) };
      if (scalar !== 'f8') copyColumn(column, { values, width: 1, lane: 0 }, 0, count);
      return values;
    };
  }

  function readValues(count: number): Pick<FbxRecord, 'values' | 'numbers' | 'content'> {
    const values: Value[] = [];
    let numbers: FbxRecord['numbers'];
    let content: FbxRecord['content'];
    for (let i = 0; i < count; i++) {
      const code = String.fromCharCode(cursor.read('u1'));
      const scalar = scalars[code.toUpperCase()];
      if (code === 'R') content = givenBack(cursor.take(cursor.read('u4')));
      else if (code === 'S') values.push(nameFirst(decodeText(cursor.take(cursor.read('u4')).subarray(0, 1024))));
      else if (code === 'L') values.push(String(cursor.readBig()));
      else if (!scalar) throw cursor.fault('a value has an unknown type');
      else if (code in scalars) values.push(cursor.read(scalar));
      else numbers = readArray(scalar);
    }
    // A copy has no spare room, which would be most of a record's memory.
    return { values: values.slice(), numbers, content };
  }

  function readRecords(limit: number, depth: number): FbxRecord[] {
    checkNesting(depth);
    const records: FbxRecord[] = [];
    while (cursor.at < limit) {
      const start = cursor.at;
      const end = cursor.read(offset);
      if (end === 0) return records;
      const count = cursor.read(offset);
      cursor.read(offset);
      const name = decodeText(cursor.take(cursor.read('u1')));
      if (end > bytes.length) throw truncated(bytes.length, `but the record at byte ${start} reaches byte ${end}`);
      if (end < cursor.at || end > limit) throw cursor.fault("a record's size is damaged");
      if (wanted.has(name)) {
        checkLimit(++kept, 'records');
        records.push({
          name,
          place: () => `byte ${start}`,
          ...readValues(count),
          children: readRecords(end, depth + 1),
        });
        if (cursor.at > end) throw cursor.fault("a record's size is damaged");
      }
      cursor.at = end;
    }
    if (depth === 0) throw truncated(bytes.length, 'before its last record');
    return records;
  }

  return readRecords(bytes.length, 0);
}

function givenBack(content: Uint8Array): () => Uint8Array {
  return () => content;
}

/** Binary files have `name\0\1Class` where text has `Class::name`. */
function nameFirst(text: string): string {
  return text.split('\0\x01').reverse().join('::');
}

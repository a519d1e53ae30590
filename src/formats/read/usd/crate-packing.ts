import { Cursor } from '../scene/cursor.ts';
import type { Allowance } from '../scene/unpacking.ts';
import { unpackLz4 } from '../volume/vdb/lz4.ts';

/** Takes a length and that many bytes of LZ4, which unpack to at most `most`. */
export function readPacked(cursor: Cursor, most: number, allowance: Allowance): Uint8Array {
  const packed = cursor.take(cursor.read('u8'));
  // LZ4 packs 255 to 1 at best.
  const room = Math.min(most, 255 * packed.length);
  allowance.spend(room);
  const output = new Uint8Array(room);
  // The first byte counts chunks, which only data of 2 GB has.
  const length = packed[0] === 0 ? unpackLz4(packed.subarray(1), output) : -1;
  if (length < 0) throw cursor.fault('the compressed data before it is damaged');
  return output.subarray(0, length);
}

const stepScalars = [undefined, 'i1', 'i2', 'i4'] as const;

/** Integers are stored as steps: the commonest step, then two bits each that say how wide it is, then the others. */
export function readIntegers(cursor: Cursor, count: number, allowance: Allowance): Int32Array {
  const codeBytes = Math.ceil(count / 4);
  const bytes = readPacked(cursor, 4 + codeBytes + 4 * count, allowance);
  const damaged = (): Error => cursor.fault('the compressed integers before it are too short for their count');
  if (bytes.length < 4 + codeBytes) throw damaged();
  allowance.spend(8 * count);
  const steps = new Cursor(bytes);
  const common = steps.read('i4');
  const codes = steps.take(codeBytes);
  const values = new Int32Array(count);
  for (let i = 0, value = 0; i < count; i++) {
    const code = (codes[i >> 2] >> (2 * (i & 3))) & 3;
    const scalar = stepScalars[code];
    if (scalar && steps.at + (1 << (code - 1)) > bytes.length) throw damaged();
    values[i] = value = (value + (scalar ? steps.read(scalar) : common)) | 0;
  }
  return values;
}

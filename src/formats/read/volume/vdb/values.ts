import { unzlibSync } from 'fflate';
import { viewOf } from '../../reader.ts';
import { copyColumn, sizeOf, type Scalar } from '../../scalars.ts';
import type { Cursor } from '../../scene/cursor.ts';
import { unpackBlosc } from './blosc.ts';

const ZIP = 1;
const ACTIVE_MASK = 2;
const BLOSC = 4;
/** The code before a node's values that says that every slot's is stored. */
const ALL_VALUES = 6;

export interface ValueType {
  readonly scalar: Scalar;
  readonly width: number;
  /** For grids whose leaves hold a bit a voxel: a `bool` beside the active mask, and a `mask` in it. */
  readonly bits?: 'bool' | 'mask';
}

export interface Encoding extends ValueType {
  /** The file's flags of compression. */
  readonly compression: number;
  /** Runs of values are halves, while single ones keep their type. */
  readonly half: boolean;
}

export const isOn = (mask: Uint8Array, slot: number): boolean => ((mask[slot >> 3] >> (slot & 7)) & 1) === 1;

const BIT_COUNTS = Uint8Array.from({ length: 256 }, (_, byte) => byte.toString(2).replaceAll('0', '').length);

export function countOn(mask: Uint8Array): number {
  let count = 0;
  for (let at = 0; at < mask.length; at++) count += BIT_COUNTS[mask[at]];
  return count;
}

/** Returns a function that reads the values of a node with this active mask. They are valid until it is called again. */
export function valueReader(
  cursor: Cursor,
  encoding: Encoding,
  background: Float64Array,
): (active: Uint8Array) => Float32Array {
  const { scalar, width, compression, half } = encoding;
  const stored = half ? 'f2' : scalar;
  const most = 32 ** 3 * width;
  const [run, values] = [new Float32Array(most), new Float32Array(most)];
  const unpacked = new Uint8Array(most * sizeOf(stored));
  const negative = encoding.bits ? background.map((value) => 1 - value) : background.map((value) => -value);

  function readBytes(length: number): Uint8Array {
    if (!(compression & (ZIP | BLOSC))) return cursor.take(length);
    const packed = cursor.read('i8');
    if (packed <= 0 && packed !== -length) throw cursor.fault("a node's values have the wrong length");
    if (packed <= 0) return cursor.take(length);
    const output = unpacked.subarray(0, length);
    if (!(compression & BLOSC ? unpackBlosc : unzip)(cursor.take(packed), output))
      throw cursor.fault('the compressed data before it is damaged');
    return output;
  }

  return (active) => {
    const slots = 8 * active.length;
    const code = cursor.read('u1');
    if (code > ALL_VALUES) throw cursor.fault('a node is damaged');
    // Inactive slots hold `low`, or `high` where the selection has a bit.
    const low =
      code === 0 ? background : code === 2 || code === 4 || code === 5 ? cursor.readMany(scalar, width) : negative;
    const high = code === 5 ? cursor.readMany(scalar, width) : background;
    const selection = code >= 3 && code <= 5 ? cursor.take(active.length) : undefined;
    const sparse = compression & ACTIVE_MASK && code !== ALL_VALUES;
    const count = (sparse ? countOn(active) : slots) * width;
    if (count > 0 || !half) {
      const view = viewOf(readBytes(count * sizeOf(stored)));
      copyColumn(
        { view, scalar: stored, littleEndian: true, start: 0, stride: sizeOf(stored) },
        { values: run, width: 1, lane: 0 },
        0,
        count,
      );
    }
    if (!sparse) return run.subarray(0, count);
    for (let slot = 0, from = 0; slot < slots; slot++) {
      const on = isOn(active, slot);
      const inactive = selection && isOn(selection, slot) ? high : low;
      for (let k = 0; k < width; k++) values[slot * width + k] = on ? run[from++] : inactive[k];
    }
    return values.subarray(0, slots * width);
  };
}

function unzip(packed: Uint8Array, out: Uint8Array): boolean {
  try {
    return out.length === 0 || unzlibSync(packed, { out }).length === out.length;
  } catch {
    return false;
  }
}

import { sizeOf, type Scalar } from '../scalars.ts';
import { Cursor } from '../scene/cursor.ts';
import type { Allowance } from '../scene/unpacking.ts';
import { readIntegers } from './crate-packing.ts';
import { codeAt, type Arc, type Decoder, type Layer, type Value } from './layer.ts';
import { sampleAt, type Blend } from './samples.ts';

/** The tables that values point into. */
export interface Crate {
  readonly bytes: Uint8Array;
  /** The middle number of the version. */
  readonly version: number;
  readonly allowance: Allowance;
  readonly tokens: readonly string[];
  /** An index into `tokens` for each. */
  readonly strings: Float64Array;
  readonly paths: readonly string[];
  readonly decoders: Map<string, Decoder>;
  readonly times: Map<string, Float64Array>;
  readonly layer: Layer;
}

/** Eight bytes: six of a value or its offset, its type, and flags. */
export type Handle = Uint8Array;

const [ARRAY, INLINE, PACKED] = [0x80, 0x40, 0x20];
const types = {
  string: 10,
  token: 11,
  asset: 12,
  matrix4: 15,
  pathList: 34,
  referenceList: 35,
  selections: 45,
  timeSamples: 46,
  payload: 47,
  doubleVector: 48,
  stringVector: 50,
  payloadList: 55,
} as const;

/** A scalar and how many of them, by type. */
const numeric = new Map<number, readonly [Scalar, number]>([
  [1, ['u1', 1]],
  [3, ['i4', 1]],
  [4, ['u4', 1]],
  [5, ['i8', 1]],
  [7, ['f2', 1]],
  [8, ['f4', 1]],
  [9, ['f8', 1]],
  [types.matrix4, ['f8', 16]],
  [16, ['f8', 4]],
  [17, ['f4', 4]],
  [18, ['f2', 4]],
  [19, ['f8', 2]],
  [20, ['f4', 2]],
  [23, ['f8', 3]],
  [24, ['f4', 3]],
  [25, ['f2', 3]],
  [42, ['u4', 1]],
]);

const QUATERNIONS = [16, 17, 18];

function cursorAt({ bytes }: Crate, handle: Handle): Cursor {
  const payload = new Cursor(handle);
  return new Cursor(bytes, payload.read('u4') + 2 ** 32 * payload.read('u2'));
}

function stringAt({ tokens, strings }: Crate, index: number): string {
  return tokens[strings[index]] ?? '';
}

function readIndices({ allowance }: Crate, cursor: Cursor, count: number): number[] {
  const indices = cursor.readMany('u4', count);
  allowance.spend(64 * count);
  return Array.from(indices);
}

/** A crate stores equal values once, and they get one decoder, by which copies of a mesh are known. */
export function decoderOf(crate: Crate, handle: Handle): Decoder {
  const key = String.fromCharCode(...handle);
  const known = crate.decoders.get(key);
  if (known) return known;
  const isAnimated = handle[6] === types.timeSamples;
  if (isAnimated) crate.layer.timelines.push(() => timesOf(crate, samplesOf(crate, handle)));
  const decoder: Decoder = (seconds) => (isAnimated ? readSample(crate, handle, seconds) : readValue(crate, handle));
  crate.decoders.set(key, decoder);
  return decoder;
}

/** Nothing for the types that geometry has no use for. */
export function readValue(crate: Crate, handle: Handle): Value | undefined {
  const [type, flags] = handle.subarray(6);
  const cursor = cursorAt(crate, handle);
  const layout = numeric.get(type);
  const word = (index: number): string =>
    type === types.token || type === types.asset ? (crate.tokens[index] ?? '') : stringAt(crate, index);
  const isWord = type === types.string || type === types.token || type === types.asset;
  if (flags & ARRAY) {
    if (cursor.at === 0) return layout ? new Float64Array(0) : [];
    if (crate.version < 5) cursor.skip(4);
    const count = cursor.read(crate.version < 7 ? 'u4' : 'u8');
    if (layout) return readArray(crate, cursor, layout, count, (flags & PACKED) !== 0);
    return isWord ? readIndices(crate, cursor, count).map(word) : undefined;
  }
  if (layout) return flags & INLINE ? readInline(handle, layout) : cursor.readMany(...layout);
  if (isWord) return [word(new Cursor(handle).read('u4'))];
  if (type === types.doubleVector) return readArray(crate, cursor, ['f8', 1], cursor.read('u8'), false);
  if (type === types.stringVector) return readIndices(crate, cursor, cursor.read('u8')).map(word);
  return type === types.pathList ? readArcs(crate, handle).map(({ path }) => path) : undefined;
}

/** Doubles are kept in the handle as floats, vectors as bytes, and matrices as the bytes of their diagonal. */
function readInline(handle: Handle, [scalar, width]: readonly [Scalar, number]): Float64Array {
  const cursor = new Cursor(handle);
  if (width === 1) return cursor.readMany(sizeOf(scalar) < 8 ? scalar : scalar === 'f8' ? 'f4' : 'i4', 1);
  if (width < 16) return cursor.readMany('i1', width);
  return new Float64Array(16).map((_, i) => (i % 5 === 0 ? cursor.read('i1') : 0));
}

function readArray(
  { allowance }: Crate,
  cursor: Cursor,
  [scalar, width]: readonly [Scalar, number],
  count: number,
  packed: boolean,
): Float64Array {
  if (!packed || count < 16) {
    const values = cursor.readMany(scalar, count * width);
    allowance.spend(values.byteLength);
    return values;
  }
  if (width > 1 || scalar === 'i8') throw cursor.fault('an array is compressed in a way that is not read');
  // Floats are packed as integers ("i") or as indices into a table ("t").
  const tabled = scalar.startsWith('f') && cursor.read('u1') === 't'.charCodeAt(0);
  const table = tabled ? cursor.readMany(scalar, cursor.read('u4')) : undefined;
  const values = new Float64Array(readIntegers(cursor, count, allowance));
  return table ? values.map((index) => table[index]) : values;
}

interface Samples {
  readonly times: Handle;
  /** The handles of the values, end to end. */
  readonly values: Uint8Array;
}

/** The times and then the values each follow a jump. */
function samplesOf(crate: Crate, handle: Handle): Samples {
  const cursor = cursorAt(crate, handle);
  cursor.at += cursor.read('i8');
  const times = cursor.take(8);
  cursor.at += cursor.read('i8');
  return { times, values: cursor.take(8 * cursor.read('u8')) };
}

/** Properties share their times, so each list is decoded once. */
function timesOf(crate: Crate, { times, values }: Samples): Float64Array {
  const key = String.fromCharCode(...times);
  const list = crate.times.get(key) ?? readValue(crate, times);
  if (!(list instanceof Float64Array) || 8 * list.length !== values.length) {
    throw cursorAt(crate, times).fault('the times of an animated value are damaged');
  }
  crate.times.set(key, list);
  return list;
}

function readSample(crate: Crate, handle: Handle, seconds: number | undefined): Value | undefined {
  const samples = samplesOf(crate, handle);
  const { values } = samples;
  if (values.length === 0) return undefined;
  const type = values[6];
  const blend: Blend = QUATERNIONS.includes(type)
    ? 'spherical'
    : numeric.get(type)?.[0].startsWith('f')
      ? 'linear'
      : 'hold';
  const read = (key: number): Value | undefined => readValue(crate, values.subarray(8 * key, 8 * key + 8));
  return seconds === undefined ? read(0) : sampleAt(timesOf(crate, samples), read, blend, codeAt(crate.layer, seconds));
}

/** The bits that announce a list's parts, in the order of the parts: explicit, added, prepended, appended. */
const LIST_PARTS = [0x02, 0x04, 0x20, 0x40];

export function readArcs(crate: Crate, handle: Handle): Arc[] {
  const type = handle[6];
  const cursor = cursorAt(crate, handle);

  function readArc(): Arc {
    crate.allowance.spend(256);
    const asset = type === types.pathList ? '' : stringAt(crate, cursor.read('u4'));
    const path = crate.paths[cursor.read('u4')] ?? '';
    if (type === types.referenceList || (type !== types.pathList && crate.version >= 8)) cursor.skip(16);
    // A reference ends with a dictionary, of keys and jumps to handles.
    for (let entries = type === types.referenceList ? cursor.read('u8') : 0; entries > 0; entries--) {
      cursor.skip(4);
      cursor.skip(cursor.read('i8'));
    }
    return { asset, path };
  }

  if (type === types.payload) return [readArc()];
  if (type !== types.pathList && type !== types.referenceList && type !== types.payloadList) return [];
  const arcs: Arc[] = [];
  const parts = cursor.read('u1');
  for (const bit of LIST_PARTS) {
    for (let count = parts & bit ? cursor.read('u8') : 0; count > 0; count--) arcs.push(readArc());
  }
  return arcs;
}

export function readSelections(crate: Crate, handle: Handle): Map<string, string> {
  const selections = new Map<string, string>();
  if (handle[6] !== types.selections) return selections;
  const cursor = cursorAt(crate, handle);
  const words = readIndices(crate, cursor, 2 * cursor.read('u8')).map((index) => stringAt(crate, index));
  for (let i = 0; i < words.length; i += 2) selections.set(words[i], words[i + 1]);
  return selections;
}

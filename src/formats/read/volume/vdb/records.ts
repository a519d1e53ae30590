import { InputError } from '../../../../core/errors.ts';
import type { Task } from '../../../../core/task.ts';
import { perAxis } from '../../../../core/vector.ts';
import { quoted } from '../../refusals.ts';
import { Cursor } from '../../scene/cursor.ts';
import { decodeText, startsWith } from '../../text.ts';
import { uniformMap, type IndexMap } from '../stored.ts';
import { readTree, type Tree } from './tree.ts';
import type { ValueType } from './values.ts';

/** The layout has been the same since OpenVDB 1.0. */
const OLDEST_VERSION = 222;
const NEWEST_VERSION = 225;
const MOST_GRIDS = 4096;

const valueTypes = new Map<string, ValueType>([
  ['float', { scalar: 'f4', width: 1 }],
  ['double', { scalar: 'f8', width: 1 }],
  ['half', { scalar: 'f2', width: 1 }],
  ['int32', { scalar: 'i4', width: 1 }],
  ['int64', { scalar: 'i8', width: 1 }],
  ['bool', { scalar: 'u1', width: 1, bits: 'bool' }],
  ['mask', { scalar: 'u1', width: 1, bits: 'mask' }],
  ['vec3s', { scalar: 'f4', width: 3 }],
  ['vec3d', { scalar: 'f8', width: 3 }],
  ['vec3i', { scalar: 'i4', width: 3 }],
]);

/** A grid of a file. */
export interface GridRecord {
  readonly name: string;
  /** None for a grid of another type, such as points. */
  readonly type?: ValueType;
  readonly metadata: ReadonlyMap<string, Uint8Array>;
  /** None for a frustum. */
  readonly map?: IndexMap;
  readonly tree: (task: Task) => Promise<Tree>;
}

export async function readRecords(bytes: Uint8Array, task: Task): Promise<GridRecord[]> {
  if (!startsWith(bytes, ' BDV\0\0\0\0')) throw new InputError('byte 0: it is not an OpenVDB file');
  const cursor = new Cursor(bytes, 8);
  const [version] = cursor.readMany('u4', 3);
  if (version < OLDEST_VERSION || version > NEWEST_VERSION)
    throw new InputError(`its version is ${version}, and only ${OLDEST_VERSION} to ${NEWEST_VERSION} can be read`);
  const hasOffsets = cursor.read('u1') !== 0;
  const uuidBytes = 36;
  cursor.skip(uuidBytes);
  readMetadata(cursor);
  const count = cursor.read('u4');
  if (count > MOST_GRIDS) throw cursor.fault(`it has more than the limit of ${MOST_GRIDS} grids`);
  const records = new Map<string, GridRecord>();
  for (let n = 0; n < count; n++) {
    const [unique, typeName, parent] = [readText(cursor), readText(cursor), readText(cursor)];
    const [, , end] = cursor.readMany('i8', 3);
    const [, valueName = '', suffix] = /^Tree_(\w+?)_5_4_3(_HalfFloat)?$/.exec(typeName) ?? [];
    const type = valueTypes.get(valueName);
    const compression = cursor.read('u4');
    const metadata = readMetadata(cursor);
    const map = readMap(cursor);
    const start = cursor.at;
    const half = Boolean(suffix) && Boolean(type?.scalar.startsWith('f'));
    // An instance has a transform of its own, and the tree of an earlier grid.
    let tree = parent
      ? records.get(parent)?.tree
      : type && ((part: Task) => readTree(new Cursor(bytes, start), { ...type, compression, half }, part));
    if (hasOffsets) {
      if (end < start) throw cursor.fault("a grid's offsets are damaged");
      cursor.skip(end - start);
    } else if (!parent && type) {
      // Only reading a streamed grid shows where it ends.
      const read = await readTree(cursor, { ...type, compression, half }, task.part(0, 0));
      tree = async () => read;
    }
    const missing = (): Promise<Tree> => Promise.reject(new InputError(`the grid ${quoted(unique)} has no tree`));
    // Grids of one name are told apart by a number after this separator.
    records.set(unique, { name: unique.split('\x1e')[0], type, metadata, map, tree: tree ?? missing });
    if (!hasOffsets && (!type || !map) && n < count - 1) {
      task.warn(
        `The grids after ${quoted(unique)} cannot be found, as that one cannot be read and the file has no offsets`,
      );
      break;
    }
  }
  return [...records.values()];
}

function readText(cursor: Cursor): string {
  return decodeText(cursor.take(cursor.read('u4')).subarray(0, 1024));
}

function readMetadata(cursor: Cursor): Map<string, Uint8Array> {
  const entries = new Map<string, Uint8Array>();
  const count = cursor.read('u4');
  if (count > 65_536) throw cursor.fault('the metadata is damaged');
  for (let n = 0; n < count; n++) {
    const [name] = [readText(cursor), readText(cursor)];
    entries.set(name, cursor.take(cursor.read('u4')));
  }
  return entries;
}

function readMap(cursor: Cursor, nested = false): IndexMap | undefined {
  const name = readText(cursor);
  const vector = (): IndexMap['origin'] => perAxis(() => cursor.read('f8'));
  if (name === 'TranslationMap') return uniformMap(vector(), 1);
  if (/^(Uniform)?Scale(Translate)?Map$/.test(name)) {
    const origin = name.includes('Translate') ? vector() : ([0, 0, 0] as const);
    const [x, y, z] = vector();
    // Four more vectors follow from the scale.
    cursor.skip(4 * 24);
    return {
      origin,
      steps: [
        [x, 0, 0],
        [0, y, 0],
        [0, 0, z],
      ],
    };
  }
  if (name === 'AffineMap' || name === 'UnitaryMap') {
    const matrix = cursor.readMany('f8', 16);
    const row = (index: number): IndexMap['origin'] => perAxis((axis) => matrix[4 * index + axis]);
    return { steps: [row(0), row(1), row(2)], origin: row(3) };
  }
  if (name !== 'NonlinearFrustumMap' || nested) throw cursor.fault(`the transform ${quoted(name)} is unknown`);
  // A box, a taper and a depth, then the map that places the frustum.
  cursor.skip(8 * 8);
  readMap(cursor, true);
  return undefined;
}

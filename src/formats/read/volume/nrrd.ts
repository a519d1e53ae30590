import { InputError } from '../../../core/errors.ts';
import { formatCount } from '../../../core/format-count.ts';
import type { Task } from '../../../core/task.ts';
import { perAxis, type Vec3 } from '../../../core/vector.ts';
import { isChannelName } from '../../../volume/channels/channel.ts';
import { bytesOf } from '../../write/bytes.ts';
import { quoted, truncated } from '../refusals.ts';
import type { Scalar } from '../scalars.ts';
import { inflate } from '../scene/inflate.ts';
import { decodeText, startsWith, withoutMark } from '../text.ts';
import { arrayBytes, denseChannels, denseVolume, type DenseArray } from './dense.ts';
import { readSidecar } from './sidecar.ts';
import { kindNamed, type IndexMap, type StoredVolume, type VolumeContext } from './stored.ts';

/** Fields by their names in lower case and without spaces, as the format ignores both. */
type Fields = Map<string, string>;

const LONGEST_HEADER = 1 << 20;
/** Deflate packs no more than this many bytes into one. */
const BEST_RATIO = 1040;

const scalars: [pattern: RegExp, scalar: Scalar][] = [
  [/^(signed char|int8(_t)?)$/, 'i1'],
  [/^(uchar|unsigned char|uint8(_t)?)$/, 'u1'],
  [/^((signed )?short( int)?|int16(_t)?)$/, 'i2'],
  [/^(ushort|unsigned short( int)?|uint16(_t)?)$/, 'u2'],
  [/^((signed )?int|int32(_t)?)$/, 'i4'],
  [/^(uint|unsigned int|uint32(_t)?)$/, 'u4'],
  [/^(longlong|(signed )?long long( int)?|int64(_t)?)$/, 'i8'],
  [/^(ulonglong|unsigned long long( int)?|uint64(_t)?)$/, 'u8'],
  [/^float$/, 'f4'],
  [/^double$/, 'f8'],
];

export async function readNrrd(bytes: Uint8Array, context: VolumeContext): Promise<StoredVolume> {
  const { task } = context;
  const { fields } = readHeader(bytes);
  const open = (file: Uint8Array): Promise<DenseArray> => openArray(file, task);
  const array = await open(bytes);
  const volume = await denseVolume(array, mapOf(fields, task), kindNamed(fields.get('content')), context);
  const names = (fields.get('channels')?.split(' ') ?? []).filter(isChannelName);
  const parts = names.includes('part') ? (await readSidecar(context))?.parts : undefined;
  return { ...volume, channels: await denseChannels(names, parts, volume, open, context) };
}

function readHeader(file: Uint8Array): { fields: Fields; data: Uint8Array } {
  const bytes = withoutMark(file);
  if (!startsWith(bytes, 'NRRD000')) throw new InputError('byte 0: it is not a NRRD file');
  const fields: Fields = new Map();
  for (let at = 0; at < LONGEST_HEADER;) {
    const end = bytes.indexOf(10, at);
    if (end < 0 || end > LONGEST_HEADER) break;
    const line = decodeText(bytes.subarray(at, end)).trim();
    at = end + 1;
    if (line === '') return { fields, data: bytes.subarray(at) };
    const colon = line.indexOf(':');
    if (colon > 0 && !line.startsWith('#'))
      fields.set(
        line.slice(0, colon).toLowerCase().replaceAll(' ', ''),
        line
          .slice(colon + 1)
          .replace(/^=/, '')
          .trim(),
      );
  }
  if (fields.has('datafile')) return { fields, data: new Uint8Array(0) };
  throw new InputError('the header has no end: an empty line must follow it');
}

async function openArray(bytes: Uint8Array, task: Task): Promise<DenseArray> {
  const { fields, data } = readHeader(bytes);
  const field = (name: string): string => {
    if (!fields.has(name)) throw new InputError(`the header has no field "${name}"`);
    return fields.get(name)!.toLowerCase();
  };
  if (fields.has('datafile')) throw new InputError('its data is in another file; save it with the header attached');
  if (Number(fields.get('lineskip') ?? 0) !== 0 || Number(fields.get('byteskip') ?? 0) !== 0)
    throw new InputError('it skips lines or bytes before its data, which cannot be read; save it again without');
  const scalar = scalars.find(([pattern]) => pattern.test(field('type')))?.[1];
  if (!scalar) throw new InputError(`its type ${quoted(field('type'))} is no number`);
  const sizes = field('sizes').split(/\s+/).map(Number);
  const width = sizes.length === 4 ? sizes[0] : 1;
  if (sizes.length < 3 || sizes.length > 4 || (width !== 1 && width !== 3) || !sizes.every(Number.isInteger))
    throw new InputError(`its sizes are ${quoted(field('sizes'))}, and a volume needs three whole numbers`);
  const size = perAxis((axis) => sizes[sizes.length - 3 + axis]);
  const length = arrayBytes(size, width, scalar);
  const strides = [width, width * size[0], width * size[0] * size[1], 1];
  const array = { size, width, scalar, littleEndian: fields.get('endian')?.toLowerCase() !== 'big', strides };
  const encoding = field('encoding');
  if (/^(ascii|te?xt)$/.test(encoding))
    return { ...array, scalar: 'f4', littleEndian: true, bytes: bytesOf(parseNumbers(data, strides[2] * size[2])) };
  if (!/^(raw|gz|gzip)$/.test(encoding))
    throw new InputError(`its encoding ${quoted(encoding)} cannot be read; use raw or gzip`);
  if (length > data.length * (encoding === 'raw' ? 1 : BEST_RATIO))
    throw truncated(bytes.length, `but its voxels need ${formatCount(length)} bytes`);
  return {
    ...array,
    bytes: encoding === 'raw' ? data : await inflate(deflateOf(data), length, 'after the header', task),
  };
}

/** What follows gzip's header, whose fourth byte says which optional fields it has. */
function deflateOf(gzip: Uint8Array): Uint8Array {
  if (!startsWith(gzip, [0x1f, 0x8b, 8])) throw new InputError('its data is not gzip, as the header says');
  const [checksum, extra, name, comment] = [2, 4, 8, 16].map((bit) => gzip[3] & bit);
  let at = extra ? 12 + gzip[10] + 256 * gzip[11] : 10;
  for (const text of [name, comment]) if (text) at = gzip.indexOf(0, at) + 1;
  return gzip.subarray(at + checksum);
}

function parseNumbers(data: Uint8Array, count: number): Float32Array {
  const short = (): InputError =>
    new InputError(`the file is truncated: it has fewer than ${formatCount(count)} numbers`);
  if (2 * count > data.length + 1) throw short();
  const values = new Float32Array(count);
  const isGap = (at: number): boolean => data[at] <= 32 || data[at] === 44;
  for (let n = 0, at = 0; n < count; n++) {
    while (isGap(at)) at++;
    if (at >= data.length) throw short();
    let word = '';
    while (at < data.length && !isGap(at) && word.length < 64) word += String.fromCharCode(data[at++]);
    values[n] = Number(word);
  }
  return values;
}

/** Coordinates in an anatomical space become left-posterior-superior, as ITK makes them and as Windvox writes them. */
function mapOf(fields: Fields, task: Task): IndexMap {
  const vectors = (name: string, count: number): Vec3[] | undefined => {
    const text = fields.get(name.replace(' ', ''));
    if (text === undefined) return undefined;
    const found = Array.from(text.matchAll(/\(([^()]*)\)/g), ([, numbers]) => numbers.split(',').map(Number));
    if (found.length === count && found.every((each) => each.length === 3)) return found.map(([x, y, z]) => [x, y, z]);
    throw new InputError(`its "${name}" is damaged: ${quoted(text)}`);
  };
  const list = (name: string, usual: number): number[] =>
    perAxis(
      (axis) =>
        Number(
          fields
            .get(name)
            ?.split(/\s+/)
            .at(axis - 3),
        ) || usual,
    ).slice();
  const spacings = list('spacings', 1);
  const steps =
    vectors('space directions', 3) ?? spacings.map((spacing, k) => perAxis((axis) => (axis === k ? spacing : 0)));
  const origin = vectors('space origin', 1)?.[0] ?? list('axismins', 0);
  const space = fields.get('space')?.toLowerCase() ?? '';
  const signs = /^(right-anterior-superior|ras)$/.test(space)
    ? [-1, -1, 1]
    : /^(left-anterior-superior|las)$/.test(space)
      ? [1, -1, 1]
      : [1, 1, 1];
  // Windvox once wrote the mesh's own coordinates under the first name, and only Windvox names a kind as the content.
  const turns = signs.includes(-1) && !kindNamed(fields.get('content'));
  if (turns)
    task.note(`Turned the volume from the space ${space} to left-posterior-superior, in which 3D Slicer saves meshes`);
  const turned = (vector: readonly number[]): Vec3 => perAxis((axis) => (turns ? signs[axis] : 1) * vector[axis] + 0);
  return { steps: [turned(steps[0]), turned(steps[1]), turned(steps[2])], origin: turned(origin) };
}

// ASPRS LAS 1.0 to 1.4, and LAZ, which is the same with its records compressed.
import { InputError } from '../../../core/errors.ts';
import { formatCount } from '../../../core/format-count.ts';
import { createGeometry } from '../../../geometry/geometry.ts';
import { inSlices, viewOf, type Model, type ReadContext } from '../reader.ts';
import { checkCoordinates, checkLimit, NothingInFile, truncated } from '../refusals.ts';
import { Allowance } from '../scene/unpacking.ts';
import { startsWith } from '../text.ts';
import { colourAttribute } from './colours.ts';

/** For each format of record, its least length, and where its colour lies or 0. */
const RECORD_BYTES = [20, 28, 26, 34, 57, 63, 30, 36, 38, 59, 67];
const COLOUR_AT = [0, 0, 20, 28, 0, 28, 0, 30, 30, 0, 30];
const HEADER_BYTES = 227;
const LONG_HEADER_BYTES = 375;

/** Gives the records `from` up to `to`, which are asked for in order. */
export type Records = (from: number, to: number) => Uint8Array;

export async function readLas(bytes: Uint8Array, { task, colour }: ReadContext): Promise<Model> {
  const { start, format, length, count, compressed, scales, offsets } = readHeader(bytes);
  const colourAt = colour ? COLOUR_AT[format] : 0;
  const positions = new Float64Array(3 * count);
  const colours = new Float32Array(colourAt ? 3 * count : 0);
  const readAll = (records: Records): Promise<void> =>
    inSlices(count, task, (from, to) => {
      const view = viewOf(records(from, to));
      for (let point = from, at = 0; point < to; point++, at += length) {
        for (let axis = 0; axis < 3; axis++) {
          positions[3 * point + axis] = view.getInt32(at + 4 * axis, true) * scales[axis] + offsets[axis];
          if (colourAt) colours[3 * point + axis] = view.getUint16(at + colourAt + 2 * axis, true);
        }
      }
    });
  if (compressed) await (await import('./laz.ts')).withUnpacked(bytes, start, length, readAll);
  else await readAll((from, to) => bytes.subarray(start + from * length, start + to * length));
  checkCoordinates(positions, (point) => `point ${point + 1}`);
  // All black is how some programs say that there is no colour.
  const brightest = colours.reduce((most, value) => Math.max(most, value), 0);
  const attributes = brightest > 0 ? [colourAttribute(colours, fullOf(colours, brightest))] : [];
  return { geometry: createGeometry({ positions, attributes }), up: 'z' };
}

interface Header {
  readonly start: number;
  readonly format: number;
  /** Of a record, in bytes. */
  readonly length: number;
  readonly count: number;
  readonly compressed: boolean;
  readonly scales: Float64Array;
  readonly offsets: Float64Array;
}

function readHeader(bytes: Uint8Array): Header {
  if (!startsWith(bytes, 'LASF')) throw new InputError('byte 0: it is not a LAS or LAZ file, which begins with "LASF"');
  const isLong = bytes[25] >= 4;
  if (bytes.length < (isLong ? LONG_HEADER_BYTES : HEADER_BYTES)) throw truncated(bytes.length, 'inside the header');
  const view = viewOf(bytes);
  const start = view.getUint32(96, true);
  const format = bytes[104] & 63;
  const compressed = bytes[104] > 63;
  const length = view.getUint16(105, true);
  const count = (isLong && Number(view.getBigUint64(247, true))) || view.getUint32(107, true);
  if (format >= RECORD_BYTES.length)
    throw new InputError(`byte 104: the point format ${format} is unknown; LAS has 0 to 10`);
  if (length < RECORD_BYTES[format])
    throw new InputError(`byte 105: a point of format ${format} needs ${RECORD_BYTES[format]} bytes, not ${length}`);
  if (start < HEADER_BYTES) throw new InputError('byte 96: the points begin inside the header');
  if (count === 0) throw new NothingInFile('it holds no points');
  checkLimit(count, 'points');
  if (compressed) {
    if (length > 1024)
      throw new InputError(`byte 105: a compressed point of ${length} bytes is past the limit of 1,024`);
    // A regular grid of points packs to a fraction of a byte each.
    new Allowance(bytes.length).spend(4 * count);
  } else if (start + count * length > bytes.length) {
    throw truncated(
      bytes.length,
      `but its ${formatCount(count)} points need ${formatCount(start + count * length)} bytes`,
    );
  }
  const three = (at: number): Float64Array => Float64Array.from([0, 8, 16], (step) => view.getFloat64(at + step, true));
  const scales = three(131);
  if (scales.includes(0)) throw new InputError('byte 131: a scale of the coordinates is 0');
  return { start, format, length, count, compressed, scales, offsets: three(155) };
}

/** The standard asks for 16 bits, made from 8 by multiplying by 256. Some programs multiply by 257, and many not at all. */
function fullOf(colours: Float32Array, brightest: number): number {
  if (brightest <= 255) return 255;
  return colours.every((value) => (value & 255) === 0) ? 255 * 256 : 65_535;
}

import createLazPerf from 'laz-perf/lib/laz-perf.js';
import wasmUri from 'laz-perf/lib/laz-perf.wasm?url&inline';
import { Cancelled, InputError } from '../../../core/errors.ts';
import { viewOf } from '../reader.ts';
import { truncated } from '../refusals.ts';
import { decodeDataUri } from '../scene/base64.ts';
import type { Records } from './las.ts';

/** The parts of Emscripten's module that laz-perf's typings leave to a package of their own. */
interface Memory {
  readonly HEAPU8: Uint8Array;
  _malloc(bytes: number): number;
}
type LazPerf = import('laz-perf/lib/laz-perf.js').LazPerf & Memory;

/**
 * Lends `read` the records of a LAZ file, which begin at `start` and unpack to `length` bytes each. Each file gets a
 * module of its own, whose memory holds a copy of it and never shrinks.
 */
export async function withUnpacked(
  bytes: Uint8Array,
  start: number,
  length: number,
  read: (records: Records) => Promise<void>,
): Promise<void> {
  // The records are followed by a table of their chunks, and preceded by its place.
  const table = start + 8 <= bytes.length ? Number(viewOf(bytes).getBigInt64(start, true)) : Infinity;
  if (table + 8 > bytes.length) throw truncated(bytes.length, 'inside the compressed points');
  const laz: LazPerf = await createLazPerf({ wasmBinary: decodeDataUri(wasmUri), print() {}, printErr() {} });
  const allocate = (size: number): number => laz['_malloc'](size);
  try {
    const file = allocate(bytes.length);
    if (!file) throw new InputError('it is too large to unpack; split it into tiles');
    laz.HEAPU8.set(bytes, file);
    const reader = new laz.LASZip();
    reader.open(file, bytes.length);
    let [slice, room] = [0, 0];
    await read((from, to) => {
      if (to - from > room) slice = allocate(length * (room = to - from));
      for (let point = 0; point < to - from; point++) reader.getPoint(slice + point * length);
      return laz.HEAPU8.subarray(slice, slice + (to - from) * length);
    });
  } catch (error) {
    if (error instanceof InputError || error instanceof Cancelled) throw error;
    throw new InputError(`byte ${start}: the compressed points are damaged, or hold waveforms, which cannot be read`);
  }
}

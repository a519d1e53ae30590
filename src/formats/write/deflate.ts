// fflate rather than the platform's zlib, so that Node and every browser write the same bytes.
import { Gzip, Zlib, zlibSync } from 'fflate';

/** Floats gain next to nothing from a longer search. */
const level = 2;

export function zipped(bytes: Uint8Array): Uint8Array {
  return zlibSync(bytes, { level });
}

/** One compressed stream of all the chunks. */
export async function* deflated(
  chunks: Iterable<Uint8Array> | AsyncIterable<Uint8Array>,
  wrapper: 'gzip' | 'zlib',
): AsyncGenerator<Uint8Array> {
  const ready: Uint8Array[] = [];
  const stream = wrapper === 'gzip' ? new Gzip({ level, mtime: 0 }) : new Zlib({ level });
  stream.ondata = (bytes) => ready.push(bytes.slice());
  for await (const chunk of chunks) {
    stream.push(chunk);
    yield* ready.splice(0);
  }
  stream.push(new Uint8Array(0), true);
  yield* ready;
}

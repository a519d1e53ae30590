import { zipSync } from 'fflate';
import type { OutputFile } from '../file.ts';
import { ByteWriter } from './bytes.ts';
import { npyHeader } from './npy.ts';

type Arrays = Readonly<Record<string, { readonly values: Float32Array; readonly shape: readonly number[] }>>;

/** As `numpy.savez` writes it, without compression. Its entries have one date, so that the same arrays give the same file. */
export function npzFile(path: string, arrays: Arrays): OutputFile {
  const entries = Object.entries(arrays).map(
    ([name, { values, shape }]) =>
      [`${name}.npy`, new ByteWriter().raw(npyHeader('float32', shape)).raw(values).bytes()] as const,
  );
  return { path, chunks: [zipSync(Object.fromEntries(entries), { level: 0, mtime: new Date(2000, 0, 1) })] };
}

import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileError } from './file-errors.ts';
import type { Track } from './temporaries.ts';
import { temporaryName } from './temporary-names.ts';

interface Spill {
  append(bytes: Uint8Array): Promise<void>;
  read(at: number, length: number): Promise<Uint8Array>;
  close(): Promise<void>;
}

/** A scratch file on the output's own disk, since the system's temporary folder is often small or in memory. */
export async function openSpill(beside: string, track: Track = (_path, _exists, change) => change()): Promise<Spill> {
  const path = join(dirname(beside), temporaryName(basename(beside)));
  const explained = async <Result>(work: () => Result): Promise<Result> => {
    try {
      return work();
    } catch (error) {
      throw fileError(error, 'write', beside);
    }
  };
  const descriptor = await explained(() => track(path, true, () => fs.openSync(path, 'wx+')));
  let open = true;
  return {
    append: (bytes) => explained(() => fs.appendFileSync(descriptor, bytes)),
    read: (at, length) =>
      explained(() => {
        const bytes = new Uint8Array(length);
        for (let got = 0, more; got < length; got += more) {
          more = fs.readSync(descriptor, bytes, got, length - got, at + got);
          if (more === 0) throw new Error(`The scratch file of ${beside} ends early`);
        }
        return bytes;
      }),
    async close() {
      if (open) fs.closeSync(descriptor);
      open = false;
      track(path, false, () => fs.rmSync(path, { force: true }));
    },
  };
}

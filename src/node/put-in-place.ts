import fs from 'node:fs';
import { basename, join } from 'node:path';
import type { Track } from './temporaries.ts';

/** What Windows says when a viewer, an indexer or a virus scanner has either file open. */
const HELD = ['EPERM', 'EBUSY', 'EACCES'];
/** Each wait is twice the last, from 10 ms: five seconds in all. Scanners let go within that, and viewers do not. */
const WAITS = 9;

/** Finished files that are still under their temporary names, each with its place. */
export type Waiting = Map<string, string>;

/**
 * Renames a finished file. If its place stays held, it and the others that are waiting move to a new folder beside it,
 * under their real names, so that they still find each other.
 */
export async function putInPlace(temporary: string, place: string, waiting: Waiting, track: Track): Promise<void> {
  const rename = (from: string, to: string): void => {
    track(from, false, () => fs.renameSync(from, to));
    waiting.delete(from);
  };
  for (let waits = 0; waits <= WAITS; waits++) {
    try {
      return rename(temporary, place);
    } catch (error) {
      if (!HELD.includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
    }
    if (waits < WAITS) await new Promise((resolve) => setTimeout(resolve, 10 * 2 ** waits));
  }
  const folder = fs.mkdtempSync(`${place}.new-`);
  for (const [from, to] of waiting) {
    const kept = join(folder, basename(to));
    try {
      if (!fs.existsSync(kept)) rename(from, kept);
    } catch {
      // A file that a scanner holds can still be read.
      fs.copyFileSync(from, kept);
    }
  }
  throw new Error(
    `Cannot replace ${place}: another program holds it open, or it is protected. The result is in ${folder}`,
  );
}

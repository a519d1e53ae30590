import fs from 'node:fs';
import { isShared } from '../core/is-shared.ts';
import type { Task } from '../core/task.ts';
import type { OutputFile } from '../formats/file.ts';

/** Chunks are gathered to this size, and written on another thread while the next ones are made. */
const BATCH_BYTES = 2 ** 21;

/** Returns the number of bytes. */
export async function writeChunks(descriptor: number, chunks: OutputFile['chunks'], task: Task): Promise<number> {
  let batch: Uint8Array[] = [];
  let [sent, total] = [0, 0];
  let writing = Promise.resolve();
  try {
    for await (const chunk of chunks) {
      total += chunk.length;
      await task.pause();
      if (isShared(chunk)) {
        await writing;
        for (const bytes of [...batch.splice(0), chunk])
          for (let at = 0; at < bytes.length;) at += fs.writeSync(descriptor, bytes, at);
        sent = total;
        continue;
      }
      batch.push(chunk);
      if (total - sent < BATCH_BYTES) continue;
      await writing;
      writing = writeAll(descriptor, batch);
      // The failure is met at the next `await writing`.
      writing.catch(() => {});
      [batch, sent] = [[], total];
    }
  } finally {
    await writing;
  }
  await writeAll(descriptor, batch);
  return total;
}

async function writeAll(descriptor: number, chunks: readonly Uint8Array[]): Promise<void> {
  for (let rest = chunks.filter((chunk) => chunk.length > 0); rest.length > 0;) {
    let written = await new Promise<number>((resolve, reject) => {
      fs.writev(descriptor, rest, (error, bytes) => (error ? reject(error) : resolve(bytes)));
    });
    // A disk that fills up takes only a part, and the next attempt says why.
    rest = rest.flatMap((chunk) => {
      const left = chunk.subarray(Math.min(written, chunk.length));
      written -= chunk.length - left.length;
      return left.length > 0 ? [left] : [];
    });
  }
}

import fs from 'node:fs';
import { InputError } from '../core/errors.ts';
import { limits } from '../core/limits.ts';

/** A large file is read in parts, side by side on Node's own threads: touching fresh memory is most of the cost. */
const MOST_PARTS = 4;
const LEAST_PART_BYTES = 2 ** 23;

export async function readFile(path: string): Promise<Uint8Array> {
  const stats = fs.statSync(path);
  if (!stats.isFile())
    throw new InputError(`Cannot read ${path}: it is ${stats.isDirectory() ? 'a folder' : 'no ordinary file'}`);
  if (stats.size > limits.fileBytes) {
    throw new InputError(`${path}: its ${stats.size} bytes are past the limit of ${limits.fileBytes} for a file`);
  }
  const descriptor = fs.openSync(path, 'r');
  try {
    const bytes = new Uint8Array(stats.size);
    const share = Math.max(Math.ceil(bytes.length / MOST_PARTS), LEAST_PART_BYTES);
    const starts = Array.from({ length: Math.ceil(bytes.length / share) }, (_, index) => index * share);
    // All must have ended before the file is closed.
    const parts = await Promise.allSettled(
      starts.map((start) => readPart(descriptor, bytes.subarray(start, start + share), start)),
    );
    for (const part of parts) {
      if (part.status === 'rejected') throw part.reason;
      if (!part.value) throw new InputError(`Cannot read ${path}: it became shorter while it was read`);
    }
    return bytes;
  } finally {
    fs.closeSync(descriptor);
  }
}

/** False if the file ends before `part` is full. */
async function readPart(descriptor: number, part: Uint8Array, position: number): Promise<boolean> {
  for (let filled = 0; filled < part.length;) {
    const count = await new Promise<number>((resolve, reject) => {
      fs.read(descriptor, part, filled, part.length - filled, position + filled, (error, bytes) =>
        error ? reject(error) : resolve(bytes),
      );
    });
    if (count === 0) return false;
    filled += count;
  }
  return true;
}

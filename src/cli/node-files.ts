import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../core/errors.ts';
import { limits } from '../core/limits.ts';
import type { Task } from '../core/task.ts';
import type { OutputFile } from '../formats/file.ts';
import type { Files, PendingFile } from '../graph/files.ts';
import { hashOf } from '../graph/hash.ts';
import { fileError } from './file-errors.ts';
import type { Track } from './temporaries.ts';

/** Ends the name of a file that is still being written. */
export const TEMPORARY_SUFFIX = '.windvox-tmp';

/** Begins that name, and is the same for no other file in the folder. It is short enough to leave room for the rest. */
export function temporaryPrefix(name: string): string {
  return `.${Array.from(name).slice(0, 50).join('')}.${hashOf(name).slice(0, 12)}`;
}

/** Chunks are gathered to this size, and written on another thread while the next ones are made. */
const BATCH_BYTES = 2 ** 21;

/** Node's file system. An output is written under a temporary name beside its own, and then renamed. */
export function nodeFiles(track: Track = (_path, _exists, change) => change()): Files {
  return {
    identify: async (path) => identify(spelled(path)),
    read: async (path) => explained('read', path, () => read(spelled(path))),
    locate: async (path) => explained('write', path, () => locate(path)),
    prepare: (file, task) =>
      prepare(file, task, track).catch((error: unknown) => {
        throw fileError(error, 'write', file.path);
      }),
  };
}

function explained<Result>(action: 'read' | 'write', path: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw fileError(error, action, path);
  }
}

/** macOS finds "ü" whether it is one character or two, so a path that was saved there may hold either. */
function spelled(path: string): string {
  const spellings = new Set([path, path.normalize('NFC'), path.normalize('NFD')]);
  return (spellings.size > 1 && [...spellings].find((each) => fs.existsSync(each))) || path;
}

function identify(path: string): string | undefined {
  try {
    const { dev, ino, size, mtimeNs, ctimeNs } = fs.statSync(path, { bigint: true });
    // Some network drives number no files.
    return `${dev} ${ino === 0n ? fs.realpathSync(path) : ino} ${size} ${mtimeNs} ${ctimeNs}`;
  } catch {
    return undefined;
  }
}

function read(path: string): Uint8Array {
  const stats = fs.statSync(path);
  if (!stats.isFile())
    throw new InputError(`Cannot read ${path}: it is ${stats.isDirectory() ? 'a folder' : 'no ordinary file'}`);
  if (stats.size > limits.fileBytes) {
    throw new InputError(`${path}: its ${stats.size} bytes are past the limit of ${limits.fileBytes} for a file`);
  }
  const bytes = fs.readFileSync(path);
  // A small Buffer lies in a shared pool, and no Buffer's `slice` copies.
  return bytes.buffer.byteLength === bytes.length ? new Uint8Array(bytes.buffer) : new Uint8Array(bytes);
}

/** A link is followed, so that it stays a link. */
function locate(path: string): string {
  const stats = fs.statSync(path, { throwIfNoEntry: false });
  if (stats && !stats.isFile()) {
    throw new InputError(`Cannot write ${path}: it is ${stats.isDirectory() ? 'a folder' : 'no ordinary file'}`);
  }
  const folder = dirname(path);
  if (!fs.existsSync(folder)) throw new InputError(`Cannot write ${path}: the folder ${folder} does not exist`);
  const place = stats ? fs.realpathSync.native(path) : join(fs.realpathSync.native(folder), basename(path));
  fs.accessSync(dirname(place), fs.constants.W_OK);
  if (stats) fs.accessSync(place, fs.constants.W_OK);
  return place;
}

async function prepare({ path, chunks }: OutputFile, task: Task, track: Track): Promise<PendingFile> {
  const place = locate(path);
  const temporary = join(
    dirname(place),
    temporaryPrefix(basename(place)) + Math.random().toString(36).slice(2, 10) + TEMPORARY_SUFFIX,
  );
  const discard = async (): Promise<void> => track(temporary, false, () => fs.rmSync(temporary, { force: true }));
  const mode = fs.statSync(place, { throwIfNoEntry: false })?.mode;
  const descriptor = track(temporary, true, () => fs.openSync(temporary, 'wx', mode));
  try {
    if (mode !== undefined) keepMode(descriptor, mode);
    const bytes = await writeChunks(descriptor, chunks, task).finally(() => fs.closeSync(descriptor));
    const rename = (): void => track(temporary, false, () => fs.renameSync(temporary, place));
    return { bytes, discard, commit: async () => explained('write', path, rename) };
  } catch (error) {
    await discard();
    throw error;
  }
}

/** `open` narrows a mode by the umask. */
function keepMode(descriptor: number, mode: number): void {
  try {
    fs.fchmodSync(descriptor, mode & 0o777);
  } catch {
    // Some drives have no permissions to set.
  }
}

async function writeChunks(descriptor: number, chunks: OutputFile['chunks'], task: Task): Promise<number> {
  let batch: Uint8Array[] = [];
  let [sent, total] = [0, 0];
  let writing = Promise.resolve();
  try {
    for await (const chunk of chunks) {
      batch.push(chunk);
      total += chunk.length;
      await task.pause();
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

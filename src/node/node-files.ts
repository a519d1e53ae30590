import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../core/errors.ts';
import type { Task } from '../core/task.ts';
import type { OutputFile } from '../formats/file.ts';
import type { Files, PendingFile } from '../graph/files.ts';
import { fileError } from './file-errors.ts';
import { putInPlace, type Waiting } from './put-in-place.ts';
import { readFile } from './read-file.ts';
import { realPath } from './real-path.ts';
import type { Track } from './temporaries.ts';
import { temporaryName } from './temporary-names.ts';
import { writeChunks } from './write-chunks.ts';

/** Node's file system. An output is written under a temporary name beside its own, and then renamed. */
export function nodeFiles(track: Track = (_path, _exists, change) => change()): Files {
  const waiting: Waiting = new Map();
  return {
    identify: async (path) => identify(spelled(path)),
    read: (path) => explained('read', path, () => readFile(spelled(path))),
    locate: (path) => explained('write', path, () => locate(path)),
    prepare: (file, task) => explained('write', file.path, () => prepare(file, task, track, waiting)),
    large: {
      openSpill: async (beside) => (await import('./spill.ts')).openSpill(beside, track),
      openStore: (path, request) =>
        explained('write', path, async () => (await import('./zarr-store.ts')).openStore(path, locate(path), request)),
    },
  };
}

async function explained<Result>(
  action: 'read' | 'write',
  path: string,
  work: () => Result | Promise<Result>,
): Promise<Result> {
  try {
    return await work();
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

/** A link is followed, so that it stays a link. */
function locate(path: string): string {
  const stats = fs.statSync(path, { throwIfNoEntry: false });
  const isStore = /\.zarr$/i.test(path);
  if (isStore && stats?.isFile())
    throw new InputError(`Cannot write ${path}: it is a file, and a Zarr store is a folder`);
  if (stats && !stats.isFile() && !isStore) {
    throw new InputError(`Cannot write ${path}: it is ${stats.isDirectory() ? 'a folder' : 'no ordinary file'}`);
  }
  const folder = dirname(path);
  if (!fs.existsSync(folder)) throw new InputError(`Cannot write ${path}: the folder ${folder} does not exist`);
  const place = stats ? realPath(path) : join(realPath(folder), basename(path));
  fs.accessSync(dirname(place), fs.constants.W_OK);
  if (stats) fs.accessSync(place, fs.constants.W_OK);
  return place;
}

async function prepare({ path, chunks }: OutputFile, task: Task, track: Track, waiting: Waiting): Promise<PendingFile> {
  const place = locate(path);
  const temporary = join(dirname(place), temporaryName(basename(place)));
  const discard = async (): Promise<void> => {
    waiting.delete(temporary);
    track(temporary, false, () => fs.rmSync(temporary, { force: true }));
  };
  const mode = fs.statSync(place, { throwIfNoEntry: false })?.mode;
  const descriptor = track(temporary, true, () => fs.openSync(temporary, 'wx', mode));
  try {
    if (mode !== undefined) keepMode(descriptor, mode);
    const bytes = await writeChunks(descriptor, chunks, task).finally(() => fs.closeSync(descriptor));
    waiting.set(temporary, place);
    return {
      bytes,
      discard,
      commit: () => explained('write', path, () => putInPlace(temporary, place, waiting, track)),
    };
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

import type { Task } from '../core/task.ts';
import type { OutputFile } from '../formats/file.ts';
import type { Spill } from '../formats/write/vdb/windows.ts';
import type { Store } from '../formats/write/zarr/store.ts';

/** The file system, as a host supplies it. What the user can mend is thrown as an `InputError` that names the path. */
export interface Files {
  /** Names this file and its present content, without reading it. Undefined when there is no such file. */
  identify(path: string): Promise<string | undefined>;
  read(path: string): Promise<Uint8Array>;
  /** The one spelling of a path that is about to be written. It throws where no file can be, before any work is done. */
  locate?(path: string): Promise<string>;
  /** Takes in all of a file's bytes, but leaves its path as it is until `commit`. On failure it leaves nothing. */
  prepare(file: OutputFile, task: Task): Promise<PendingFile>;
  /** What volumes larger than memory need. A page has neither. */
  readonly large?: {
    openSpill(this: void, beside: string): Promise<Spill>;
    openStore(path: string, request: StoreRequest): Promise<Store>;
  };
}

export interface StoreRequest {
  /** With the content of the files `inputs`, all that decides what the store holds. */
  readonly settings: unknown;
  readonly inputs: readonly string[];
  onFinished(bytes: number): void;
}

export interface PendingFile {
  readonly bytes: number;
  commit(): Promise<void>;
  discard(): Promise<void>;
}

/** The files as one node sees them. Paths are those of its parameters, which are already resolved. */
export interface NodeFiles {
  read(path: string): Promise<Uint8Array>;
  /** The files appear together, once every Export of the job has succeeded. */
  write(files: readonly OutputFile[]): Promise<void>;
  /** A store appears by itself, as soon as it is whole. */
  readonly large?: { openSpill(beside: string): Promise<Spill>; openStore(path: string): Promise<Store> };
}

/** Ends with its separator, or is empty. */
export function folderOf(path: string): string {
  return path.slice(0, Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
}

/** Where `path` leads from `folder`, on any system. */
export function resolvePath(folder: string, path: string): string {
  if (folder === '' || /^([\\/]|[a-z]:[\\/])/i.test(path)) return path;
  return /[\\/]$/.test(folder) ? folder + path : `${folder}/${path}`;
}

/** The path with `{frame}` in four digits. Without a frame it stays as it is. */
export function atFrame(path: string, frame?: number): string {
  if (frame === undefined) return path;
  return path.replaceAll('{frame}', (frame < 0 ? '-' : '') + String(Math.abs(frame)).padStart(4, '0'));
}

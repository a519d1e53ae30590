import { InputError, messageOf } from '../../core/errors.ts';
import type { Files, PendingFile } from '../../graph/files.ts';
import { FILE_ROUTES, type FileStatus } from '../../shell/file-routes.ts';

/** What a browser has in place of paths: files that were handed to the page, and downloads. */
export interface PageFiles {
  /** `onDisk`: the studio could serve this path too. */
  held(path: string, onDisk: boolean): Promise<File | undefined>;
  download(path: string, content: Blob): Promise<void>;
}

export interface HostFiles extends Files {
  /** Like `identify`, but a file out of reach counts as missing. */
  peek(path: string): Promise<string | undefined>;
  write(path: string, content: Blob): Promise<PendingFile>;
  startDocument(): Promise<string | undefined>;
}

const OUT_OF_REACH: FileStatus = { readable: false, writable: false };

/** The desktop app's main process holds each request's body whole. */
const PIECE_BYTES = 2 ** 23;

/** Files through the routes beside the page at `base`. The page and its worker each make one. */
export function createHostFiles(base: string, page?: PageFiles): HostFiles {
  async function ask(route: string, query: Record<string, string>, init?: RequestInit): Promise<Response> {
    const url = new URL(`${FILE_ROUTES}${route}?${new URLSearchParams(query).toString()}`, base);
    const response = await fetch(url, init).catch(() => {
      throw new InputError(`${query.path ?? 'The file'} is out of reach: is windvox studio still running?`);
    });
    if (!response.ok) throw new InputError(await response.text());
    return response;
  }

  async function statusOf(path: string): Promise<FileStatus> {
    // A browser's own files have bare names, and stay usable when the studio has stopped.
    if (page && !/[\\/]/.test(path)) return OUT_OF_REACH;
    return (await ask('status', { path })).json() as Promise<FileStatus>;
  }

  async function find(path: string): Promise<FileStatus & { file?: File }> {
    const status = await statusOf(path);
    const file = await page?.held(path, status.identity !== undefined);
    if (!file) return status;
    return { ...status, file, readable: true, identity: `held ${file.name} ${file.size} ${file.lastModified}` };
  }

  async function write(path: string, content: Blob): Promise<PendingFile> {
    if (page && !(await statusOf(path)).writable) {
      return { bytes: content.size, commit: () => page.download(path, content), discard: async () => {} };
    }
    const send = (route: string, query: Record<string, string>, start: number): Promise<Response> => {
      const end = start + PIECE_BYTES;
      return ask(
        route,
        { ...query, ...(end < content.size && { more: '' }) },
        { method: 'POST', body: content.slice(start, end) },
      );
    };
    const ticket = await (await send('prepare', { path }, 0)).text();
    const settle = (route: string) => async () => {
      await ask(route, { ticket }, { method: 'POST' });
    };
    try {
      for (let start = PIECE_BYTES; start < content.size; start += PIECE_BYTES) await send('append', { ticket }, start);
    } catch (error) {
      await settle('discard')().catch(() => {});
      throw error;
    }
    return { bytes: content.size, commit: settle('commit'), discard: settle('discard') };
  }

  return {
    write,
    async identify(path) {
      const { readable, identity } = await find(path);
      // Such a file may well exist. Reading it says what to do.
      return readable ? identity : `out of reach ${path}`;
    },
    peek: async (path) => (await find(path)).identity,
    startDocument: async () => (await (await ask('start', {})).text()) || undefined,

    async read(path) {
      const { readable, file } = await find(path);
      if (!readable) throw new InputError(`${path} was not chosen yet: drop it on the window, or browse for it`);
      const source = file ?? (await ask('read', { path }));
      try {
        return new Uint8Array(await source.arrayBuffer());
      } catch (error) {
        throw new InputError(`${path} could not be read; if it has changed, drop it again (${messageOf(error)})`);
      }
    },

    async prepare({ path, chunks }, task) {
      // Blobs lie outside the worker's memory, and the browser moves large ones to disk.
      const parts: Blob[] = [];
      for await (const chunk of chunks) {
        parts.push(new Blob([chunk as Uint8Array<ArrayBuffer>]));
        await task.pause();
      }
      return write(path, new Blob(parts));
    },
  };
}

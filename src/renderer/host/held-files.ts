import { DOCUMENT_SUFFIX, isDocumentPath } from '../../shell/file-routes.ts';
import { nameOf } from '../editing/paths.ts';
import type { PageFiles } from './host-files.ts';

const STORE = 'files';
/** What is kept for later visits: the newest files, up to this many bytes. */
const KEPT_BYTES = 512 * 2 ** 20;

interface Kept {
  readonly file: File;
  readonly time: number;
}

function settled<Result>(request: IDBRequest<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error ?? new Error('the browser refused its storage'));
  });
}

/**
 * A browser tells a page no paths, so files that were dropped or picked go by their names. Copies in the browser's
 * own storage let recent and recovered documents find them again.
 */
export class HeldFiles implements PageFiles {
  private readonly files = new Map<string, File>();
  private database?: Promise<IDBDatabase>;

  /** Returns the path by which the file is now known. */
  hold(file: File): string {
    this.files.set(file.name, file);
    // Without storage, as in a private window, the file lasts for this visit.
    this.keep(file).catch(() => {});
    return file.name;
  }

  async held(path: string, onDisk: boolean): Promise<File | undefined> {
    const name = nameOf(path);
    if (onDisk) return isDocumentPath(path) ? undefined : this.files.get(name);
    return this.files.get(name) ?? (await this.kept(name).catch(() => undefined));
  }

  async download(path: string, content: Blob): Promise<void> {
    const name = nameOf(path);
    if (name.endsWith(DOCUMENT_SUFFIX)) this.hold(new File([content], name));
    const href = URL.createObjectURL(content);
    Object.assign(document.createElement('a'), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }

  private async store(mode: IDBTransactionMode): Promise<IDBObjectStore> {
    if (!this.database) {
      const request = indexedDB.open('windvox', 1);
      request.onupgradeneeded = () => request.result.createObjectStore(STORE);
      this.database = settled(request);
    }
    return (await this.database).transaction(STORE, mode).objectStore(STORE);
  }

  private async kept(name: string): Promise<File | undefined> {
    return (await settled<Kept | undefined>((await this.store('readonly')).get(name)))?.file;
  }

  private async keep(file: File): Promise<void> {
    const store = await this.store('readwrite');
    if (file.size > KEPT_BYTES) store.delete(file.name);
    else store.put({ file, time: Date.now() } satisfies Kept, file.name);
    let bytes = 0;
    for (const kept of (await settled<Kept[]>(store.getAll())).toSorted((a, b) => b.time - a.time)) {
      bytes += kept.file.size;
      if (bytes > KEPT_BYTES) store.delete(kept.file.name);
    }
  }
}

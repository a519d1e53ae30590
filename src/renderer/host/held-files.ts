import { DOCUMENT_SUFFIX, isDocumentPath } from '../../shell/file-routes.ts';
import { nameOf } from '../editing/paths.ts';
import type { PageFiles } from './host-files.ts';

const STORE = 'files';
/** What is kept for later visits: the newest files, up to this many bytes. */
const KEPT_BYTES = 512 * 2 ** 20;

interface Kept {
  readonly file: File;
  readonly time: number;
  /** Its key in the store. Version 1 had none, and used the file's name. */
  readonly key?: string;
}

/** The key of the stored copy that each name stands for. */
export type Copies = Record<string, string>;

function settled<Result>(request: IDBRequest<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error ?? new Error('the browser refused its storage'));
  });
}

async function newestFirst(store: IDBObjectStore): Promise<Kept[]> {
  return (await settled<Kept[]>(store.getAll())).toSorted((a, b) => b.time - a.time);
}

/**
 * A browser tells a page no paths, so files that were dropped or picked go by their names. Copies in the browser's
 * own storage let recent and recovered documents find them again. Another window may hold another file of the same
 * name, so each copy has a key of its own, and a window's autosave says which are its.
 */
export class HeldFiles implements PageFiles {
  private readonly files = new Map<string, File>();
  private readonly keys = new Map<string, string>();
  private readonly made = new Set<string>();
  private readonly onChange: (copies: Copies) => void;
  private database?: Promise<IDBDatabase>;

  constructor(onChange: (copies: Copies) => void) {
    this.onChange = onChange;
  }

  /** Takes up the copies of a window that is being recovered. */
  adopt(copies: Copies): void {
    for (const [name, key] of Object.entries(copies)) if (!this.keys.has(name)) this.choose(name, key);
  }

  /** Returns the path by which the file is now known. */
  hold(file: File): string {
    void this.take(file);
    return file.name;
  }

  async held(path: string, onDisk: boolean): Promise<File | undefined> {
    const name = nameOf(path);
    if (onDisk) return isDocumentPath(path) ? undefined : this.files.get(name);
    return this.files.get(name) ?? (await this.kept(name).catch(() => undefined));
  }

  async download(path: string, content: Blob): Promise<void> {
    const name = nameOf(path);
    const href = URL.createObjectURL(content);
    Object.assign(document.createElement('a'), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
    // A reload gives up a copy that is still being stored, so a graph is not saved before that is done.
    if (name.endsWith(DOCUMENT_SUFFIX)) await this.take(new File([content], name));
  }

  /** The file can be read at once. This resolves when its copy is stored. */
  private take(file: File): Promise<void> {
    this.files.set(file.name, file);
    const key = `${file.name}/${crypto.randomUUID()}`;
    const storing = this.keep(file, key, this.keys.get(file.name));
    this.choose(file.name, key);
    // Without storage, as in a private window, the file lasts for this visit.
    return storing.catch(() => {});
  }

  private async store(mode: IDBTransactionMode): Promise<IDBObjectStore> {
    if (!this.database) {
      const request = indexedDB.open('windvox', 1);
      request.onupgradeneeded = () => request.result.createObjectStore(STORE);
      this.database = settled(request);
    }
    return (await this.database).transaction(STORE, mode).objectStore(STORE);
  }

  private choose(name: string, key: string): void {
    this.keys.set(name, key);
    this.onChange(Object.fromEntries(this.keys));
  }

  /** This window's copy. A name that it has not met stands for the newest copy from then on. */
  private async kept(name: string): Promise<File | undefined> {
    const store = await this.store('readonly');
    const key = this.keys.get(name);
    if (key !== undefined) return (await settled<Kept | undefined>(store.get(key)))?.file;
    const newest = (await newestFirst(store)).find(({ file }) => file.name === name);
    if (newest && !this.keys.has(name)) this.choose(name, newest.key ?? name);
    return newest?.file;
  }

  private async keep(file: File, key: string, replaced?: string): Promise<void> {
    const store = await this.store('readwrite');
    // Only a copy that this window made: one that it found may be another window's too.
    if (replaced !== undefined && this.made.has(replaced)) store.delete(replaced);
    this.made.add(key);
    if (file.size <= KEPT_BYTES) store.put({ file, time: Date.now(), key } satisfies Kept, key);
    let bytes = 0;
    for (const kept of await newestFirst(store)) {
      bytes += kept.file.size;
      if (bytes > KEPT_BYTES) store.delete(kept.key ?? kept.file.name);
    }
    await new Promise((resolve) => (store.transaction.oncomplete = store.transaction.onabort = resolve));
  }
}

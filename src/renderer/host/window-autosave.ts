import type { Copies } from './held-files.ts';
import { store, stored, storedJson, storedKeys } from './local-storage.ts';

const PREFIX = 'windvox.1.autosave.';
/** Before an autosave's own key: which copies of dropped files it means. */
const COPIES = 'windvox.1.copies-of.';
/** After a reload the page before may hold its lock a moment longer. A duplicated tab waits this out in vain. */
const HANDOVER_MILLISECONDS = 1000;

/** Whether the lock was had. It is then held for as long as the page lives. */
function hold(key: string, options: LockOptions): Promise<boolean> {
  return new Promise((resolve) => {
    navigator.locks
      .request(key, options, (lock) => {
        resolve(lock !== null);
        return lock && new Promise(() => {});
      })
      .catch(() => resolve(false));
  });
}

/**
 * An autosave for each window of the browser. A window holds a lock on its key, which the browser frees when the
 * window closes or crashes. Only then may another window take that work over.
 */
export class WindowAutosave {
  private key?: string;
  private copies: Copies = {};

  setCopies(copies: Copies): void {
    this.copies = copies;
    if (this.key === undefined || stored(this.key) === undefined) return;
    try {
      store(COPIES + this.key, JSON.stringify(copies));
    } catch {
      // The next autosave reports that the storage is full.
    }
  }

  /** Those of the work that `recover` took over. */
  recoveredCopies(): Copies {
    const entries = Object.entries(storedJson(COPIES + (this.key ?? '')) ?? {});
    return Object.fromEntries(entries.filter(([, key]) => typeof key === 'string'));
  }

  write(text: string | undefined): void {
    if (this.key === undefined) {
      if (text === undefined) return;
      const key = `${PREFIX}${Date.now()}.${crypto.randomUUID()}`;
      void hold(key, {});
      this.own(key);
    }
    store(this.key as string, text);
    store(COPIES + (this.key as string), text === undefined ? undefined : JSON.stringify(this.copies));
  }

  /** Takes over what this window had before a reload, or else the newest work that a window has left. */
  async recover(): Promise<string | undefined> {
    const before: unknown = history.state?.autosave;
    const keys = storedKeys(PREFIX).toSorted().toReversed();
    for (const key of keys.toSorted((a, b) => Number(b === before) - Number(a === before))) {
      const options = key === before ? { signal: AbortSignal.timeout(HANDOVER_MILLISECONDS) } : { ifAvailable: true };
      if (!(await hold(key, options))) continue;
      this.own(key);
      return stored(key);
    }
    return undefined;
  }

  /** How many more could be recovered. */
  async abandoned(): Promise<number> {
    const { held = [] } = await navigator.locks.query();
    return storedKeys(PREFIX).filter((key) => !held.some(({ name }) => name === key)).length;
  }

  private own(key: string): void {
    this.key = key;
    history.replaceState({ autosave: key }, '');
  }
}

// What the page keeps in the browser. The number in each key, as in `windvox.1.recent`, is the version of its format.
import { InputError } from '../../core/errors.ts';

export function stored(key: string): string | undefined {
  try {
    return localStorage.getItem(key) ?? undefined;
  } catch {
    return undefined;
  }
}

/** Undefined where nothing is stored, or it is damaged. */
export function storedJson(key: string): unknown {
  try {
    return JSON.parse(stored(key) ?? '');
  } catch {
    return undefined;
  }
}

export function storedKeys(prefix: string): string[] {
  try {
    return Object.keys(localStorage).filter((key) => key.startsWith(prefix));
  } catch {
    return [];
  }
}

export function store(key: string, text: string | undefined): void {
  try {
    if (text === undefined) localStorage.removeItem(key);
    else localStorage.setItem(key, text);
  } catch {
    throw new InputError('The browser gives this page no storage, so there is no autosave and no list of recent files');
  }
}

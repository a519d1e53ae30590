import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { isDocumentPath } from '../shell/file-routes.ts';

/** The document that a command line names. Other words are Chromium's switches, or the app's own folder. */
export function documentAmong(words: readonly string[], folder: string): string | undefined {
  return words
    .filter((word) => !word.startsWith('-') && isDocumentPath(word))
    .map((word) => resolve(folder, word))
    .find((path) => !statSync(path, { throwIfNoEntry: false })?.isDirectory());
}

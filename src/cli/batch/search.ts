import fs from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { messageOf } from '../../core/errors.ts';
import { extensionOf, inputExtensions, modelExtensions } from '../../formats/read/formats.ts';
import { fileError } from '../../node/file-errors.ts';

/** A place that may hold models, and could not be looked into. */
export interface Unreadable {
  readonly path: string;
  readonly error: string;
}

/** `chair.png` is taken for a file's name, and `library` and `props.v2` for folders'. */
const FILE_NAME = /\.(?!v?\d+$)\w{1,5}$/i;

/** A pattern that ends in `*` finds models, and passes over the materials, textures and notes beside them. */
export async function search(root: string, pattern: string): Promise<{ files: string[]; unreadable: Unreadable[] }> {
  const { glob } = await import('tinyglobby');
  const wanted: readonly string[] = pattern.endsWith('*') ? modelExtensions : inputExtensions;
  const unreadable: Unreadable[] = [];

  // The search itself drops what it cannot open without a word, so it lists folders through this.
  function readdir(folder: string, _: unknown, done: (error: null, entries: fs.Dirent[]) => void): void {
    fs.readdir(folder, { withFileTypes: true }, (error, entries) => {
      const path = join(root, relative(root, folder));
      if (error && fs.lstatSync(path, { throwIfNoEntry: false }))
        unreadable.push({ path, error: messageOf(fileError(error, 'read', path)) });
      done(null, error ? [] : entries.map((entry) => keepIfBroken(folder, entry)));
    });
  }

  const found = await glob(pattern, {
    cwd: resolve(root),
    caseSensitiveMatch: false,
    expandDirectories: false,
    fs: { readdir: readdir as typeof fs.readdir },
  });
  const paths = found.filter((path) => wanted.includes(extensionOf(path)));
  const circular = new Set([...new Set(paths.map(dirname))].filter((folder) => goesInCircle(root, folder)));
  return { files: paths.filter((path) => !circular.has(dirname(path))).map((path) => join(root, path)), unreadable };
}

/** A link that leads nowhere passes for what its name suggests, and so fails aloud if the pattern asks for it. */
function keepIfBroken(folder: string, entry: fs.Dirent): fs.Dirent {
  if (!entry.isSymbolicLink() || fs.existsSync(join(folder, entry.name))) return entry;
  const isFile = FILE_NAME.test(entry.name);
  return Object.assign(entry, { isSymbolicLink: () => false, isFile: () => isFile, isDirectory: () => !isFile });
}

/** Whether the way down from `root` follows a link back to a folder that it has passed. */
function goesInCircle(root: string, folder: string): boolean {
  const steps = folder.split('/').filter((step) => step !== '.' && step !== '');
  if (steps.includes('..')) return false;
  const passed = Array.from({ length: steps.length + 1 }, (_, i) => fs.realpathSync(join(root, ...steps.slice(0, i))));
  return new Set(passed).size < passed.length;
}

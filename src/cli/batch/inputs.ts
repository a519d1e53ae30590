import fs from 'node:fs';
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { extensionOf, inputExtensions, modelExtensions } from '../../formats/read/formats.ts';
import { decodeText, narrowText } from '../../formats/read/text.ts';
import { nodeFiles } from '../../node/node-files.ts';

export interface Input {
  readonly path: string;
  /** Its folder, below the one that all the arguments share. */
  readonly folder: string;
}

export interface Found {
  /** Each file once, in an order that is the same on every machine. */
  readonly inputs: Input[];
  /** The folders and globs that gave nothing. */
  readonly unmatched: string[];
}

const GLOB = /[*?[{]/;

/** A path a line, in any encoding, with or without the quotes of Windows' "Copy as path". `-` is standard input. */
export async function readList(path: string): Promise<string[]> {
  const bytes = path === '-' ? await buffer(process.stdin) : await nodeFiles().read(path);
  return decodeText(narrowText(bytes))
    .split(/[\r\n\0]+/)
    .map((line) => (fs.existsSync(line) ? line : line.trim().replace(/^"(.*)"$/, '$1')))
    .filter((line) => line !== '' && (!line.startsWith('#') || fs.existsSync(line)));
}

/** A file that is named but missing stays an input, so that it fails in its turn and stops no other. */
export async function findInputs(words: readonly string[]): Promise<Found> {
  const paths = new Map<string, string>();
  const unmatched: string[] = [];
  let shared: string | undefined;
  for (const word of words) {
    const { root, files } = await expand(word);
    if (files.length === 0) unmatched.push(word);
    else shared = sharedFolder(shared ?? resolve(root), resolve(root));
    for (const file of files) if (!paths.has(resolve(file))) paths.set(resolve(file), file);
  }
  const inputs = [...paths.keys()].sort().map((absolute) => ({
    path: paths.get(absolute) as string,
    // On Windows, a file on another drive has no relative path.
    folder: relative(shared ?? '', dirname(absolute)).replace(/^([a-z]):|^\\\\/i, '$1'),
  }));
  return { inputs, unmatched };
}

async function expand(word: string): Promise<{ root: string; files: string[] }> {
  if (fs.existsSync(word) && fs.statSync(word).isDirectory()) return { root: word, files: await search(word, '**/*') };
  if (fs.existsSync(word) || !GLOB.test(word)) return { root: dirname(word), files: [word] };
  const steps = word.split(sep === '/' ? '/' : /[\\/]/);
  // A folder may really be called "scans [old]".
  const isPattern = (step: string, i: number): boolean =>
    GLOB.test(step) && !fs.existsSync(steps.slice(0, i + 1).join(sep));
  const first = steps.findIndex(isPattern);
  if (first < 0) return { root: dirname(word), files: [word] };
  const root = first === 0 ? '.' : steps.slice(0, first).join(sep) + sep;
  return { root, files: await search(root, steps.slice(first).join('/')) };
}

/** A pattern that ends in `*` finds models, and passes over the materials, textures and notes beside them. */
async function search(root: string, pattern: string): Promise<string[]> {
  const { glob } = await import('tinyglobby');
  const isModel = (extension: string): boolean => modelExtensions.some((model) => model === extension);
  const wanted = pattern.endsWith('*') ? isModel : (extension: string) => inputExtensions.includes(extension);
  const found = await glob(pattern, { cwd: resolve(root), caseSensitiveMatch: false, expandDirectories: false });
  const paths = found.filter((path) => wanted(extensionOf(path)));
  const circular = new Set([...new Set(paths.map(dirname))].filter((folder) => goesInCircle(root, folder)));
  return paths.filter((path) => !circular.has(dirname(path))).map((path) => join(root, path));
}

/** Whether the way down from `root` follows a link back to a folder that it has passed. */
function goesInCircle(root: string, folder: string): boolean {
  const steps = folder.split('/').filter((step) => step !== '.' && step !== '');
  if (steps.includes('..')) return false;
  const passed = Array.from({ length: steps.length + 1 }, (_, i) => fs.realpathSync(join(root, ...steps.slice(0, i))));
  return new Set(passed).size < passed.length;
}

export function sharedFolder(a: string, b: string): string {
  const holds = (folder: string): boolean => {
    const way = relative(folder, b);
    return way.split(sep)[0] !== '..' && !isAbsolute(way);
  };
  let folder = a;
  while (!holds(folder) && dirname(folder) !== folder) folder = dirname(folder);
  return folder;
}

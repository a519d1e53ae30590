import fs from 'node:fs';
import { dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { decodeText, narrowText } from '../../formats/read/text.ts';
import { nodeFiles } from '../../node/node-files.ts';
import { search, type Unreadable } from './search.ts';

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
  readonly unreadable: Unreadable[];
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
  const closed = new Map<string, Unreadable>();
  let shared: string | undefined;
  for (const word of words) {
    const { root, files, unreadable = [] } = await expand(word);
    for (const place of unreadable) closed.set(resolve(place.path), place);
    if (files.length + unreadable.length === 0) unmatched.push(word);
    else shared = sharedFolder(shared ?? resolve(root), resolve(root));
    for (const file of files) if (!paths.has(resolve(file))) paths.set(resolve(file), file);
  }
  const inputs = [...paths.keys()].sort().map((absolute) => ({
    path: paths.get(absolute) as string,
    // On Windows, a file on another drive has no relative path.
    folder: relative(shared ?? '', dirname(absolute)).replace(/^([a-z]):|^\\\\/i, '$1'),
  }));
  return { inputs, unmatched, unreadable: [...closed.keys()].sort().map((key) => closed.get(key) as Unreadable) };
}

async function expand(word: string): Promise<{ root: string; files: string[]; unreadable?: Unreadable[] }> {
  if (fs.existsSync(word) && fs.statSync(word).isDirectory()) return { root: word, ...(await search(word, '**/*')) };
  if (fs.existsSync(word) || !GLOB.test(word) || word.includes('{frame}'))
    return { root: dirname(word), files: [word] };
  const steps = word.split(sep === '/' ? '/' : /[\\/]/);
  // A folder may really be called "scans [old]".
  const isPattern = (step: string, i: number): boolean =>
    GLOB.test(step) && !fs.existsSync(steps.slice(0, i + 1).join(sep));
  const first = steps.findIndex(isPattern);
  if (first < 0) return { root: dirname(word), files: [word] };
  const root = first === 0 ? '.' : steps.slice(0, first).join(sep) + sep;
  return { root, ...(await search(root, steps.slice(first).join('/'))) };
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

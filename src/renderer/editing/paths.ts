import type { GraphDocument } from '../../graph/document.ts';
import { folderOf, resolvePath } from '../../graph/files.ts';
import { mapPaths } from '../../graph/paths.ts';

export const DOCUMENT_EXTENSION = 'windvox.json';

export function nameOf(path: string): string {
  return path.slice(folderOf(path).length);
}

export function stemOf(path: string): string {
  return nameOf(path).replace(/(\.windvox)?\.[^.]*$/i, '');
}

function isAbsolute(path: string): boolean {
  return resolvePath('.', path) === path;
}

/** The first part is the root: empty, a drive, or a network share. */
function partsOf(path: string): string[] {
  const root = /^([\\/]{2}[^\\/]+[\\/][^\\/]+|[a-z]:)?/i.exec(path)?.[0] ?? '';
  const parts = [root];
  for (const part of path.slice(root.length).split(root ? /[\\/]/ : '/')) {
    if (part === '..') parts.length = Math.max(1, parts.length - 1);
    else if (part !== '.' && part !== '') parts.push(part);
  }
  return parts;
}

export function absolutePath(folder: string | undefined, path: string): string {
  const resolved = resolvePath(folder ?? '', path);
  return resolved === path ? path : partsOf(resolved).join('/');
}

/** The way from a folder to a file, with `/` on every system. Where there is none, the path stays as it is. */
export function relativePath(folder: string | undefined, path: string): string {
  if (!folder || !isAbsolute(path)) return path;
  const [from, to] = [partsOf(folder), partsOf(path)];
  if (from[0].toLowerCase() !== to[0].toLowerCase()) return path;
  let shared = 1;
  while (shared < from.length && from[shared] === to[shared]) shared++;
  return [...from.slice(shared).map(() => '..'), ...to.slice(shared)].join('/');
}

/** The same files, as a document in another folder names them. Without a folder, paths are absolute. */
export function rebase(document: GraphDocument, from: string | undefined, to: string | undefined): GraphDocument {
  return from === to ? document : mapPaths(document, ({ path }) => path && relativePath(to, absolutePath(from, path)));
}

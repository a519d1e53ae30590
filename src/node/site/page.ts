import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { plain } from './responses.ts';

const TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.json': 'application/json',
  '.wasm': 'application/wasm',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.woff2': 'font/woff2',
};

export const isKernel = (route: string): boolean => route.startsWith('wasm/');

/** A file of the built page in the build's folder `dist`, or one of its kernels. `route` has no leading slash, and is still percent-encoded. */
export async function servePage(dist: string, route: string): Promise<Response> {
  const names = (route || 'index.html').split('/');
  // The build's names need no decoding, so nothing that could climb out of the folder is ever decoded.
  const safe = names.every((name) => /^[\w-][\w.-]*$/.test(name));
  const path = join(dist, isKernel(route) ? '' : 'renderer', ...names);
  const bytes = safe ? await readFile(path).catch(() => undefined) : undefined;
  if (!bytes) return plain(404, 'Not found');
  return new Response(bytes, { headers: { 'Content-Type': TYPES[extname(path)] ?? 'application/octet-stream' } });
}

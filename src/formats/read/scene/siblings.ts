import { InputError } from '../../../core/errors.ts';
import { refuseImpostor } from '../impostors.ts';
import type { ReadContext } from '../reader.ts';
import { quoted } from '../refusals.ts';

/** No URL, and no absolute path either: on Windows one that begins with two slashes is a server. */
export function isRelative(path: string): boolean {
  return !/^\s*([a-z][a-z\d+.-]*:|[\\/])/i.test(path) && !path.includes('\0');
}

/** Reads a file that a model refers to. */
export async function readReferenced(path: string, { readSibling }: ReadContext): Promise<Uint8Array> {
  if (!isRelative(path)) {
    throw new InputError(`it refers to ${quoted(path)}: only relative paths are followed, and nothing is fetched`);
  }
  if (!readSibling) throw new InputError(`it refers to ${quoted(path)}, which was not given with it`);
  const bytes = await readSibling(path.replaceAll('\\', '/'));
  try {
    refuseImpostor(bytes);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${quoted(path)}: ${error.message}`) : error;
  }
  return bytes;
}

/** Where `path` leads from the file `from`, with no `.` and no needless `..`, so that one file has one name. */
export function pathFrom(from: string, path: string): string {
  const steps = from.split('/').slice(0, -1);
  for (const step of path.split(/[\\/]/)) {
    if (step === '..' && steps.length > 0 && steps.at(-1) !== '..') steps.pop();
    else if (step !== '.' && step !== '') steps.push(step);
  }
  return steps.join('/');
}

/** Writers forget to escape names such as `100%.bin`. */
export function unescapeUri(uri: string): string {
  try {
    return decodeURIComponent(uri);
  } catch {
    return uri;
  }
}

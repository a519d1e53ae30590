import fs from 'node:fs';

/**
 * The system's own answer also settles case and Windows' short names. RAM drives and some network drives refuse it,
 * and there Node follows the links itself.
 */
export function realPath(path: string): string {
  try {
    return fs.realpathSync.native(path);
  } catch {
    return fs.realpathSync(path);
  }
}

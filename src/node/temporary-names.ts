// A file that is still being written says in its name who writes it, so that a later run can tell it from a leftover.
import fs from 'node:fs';
import { hostname } from 'node:os';
import { hashOf } from '../graph/hash.ts';

/** Ends the name of a file that is still being written. */
export const TEMPORARY_SUFFIX = '.windvox-tmp';

const HOUR_MS = 3_600_000;

/** Begins that name, and is the same for no other file in the folder. It is short enough to leave room for the rest. */
export function temporaryPrefix(name: string): string {
  return `.${Array.from(name).slice(0, 50).join('')}.${hashOf(name).slice(0, 12)}`;
}

export function temporaryName(name: string): string {
  const unique = Math.random().toString(36).slice(2, 8);
  return `${temporaryPrefix(name)}${unique}-${machine()}-${process.pid}${TEMPORARY_SUFFIX}`;
}

/** Whether nobody is writing this temporary file any more. */
export function isAbandoned(path: string): boolean {
  const [, where, pid] = /-(\w{6})-(\d+)$/.exec(path.slice(0, -TEMPORARY_SUFFIX.length)) ?? [];
  if (where === undefined) return true;
  const idle = Date.now() - (fs.statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0);
  // Another machine's processes cannot be asked after, and on this one a number is used again in time.
  return where === machine() ? !isRunning(Number(pid)) || idle > 24 * HOUR_MS : idle > HOUR_MS;
}

/** Containers may share a host name and yet number their processes apart. */
function machine(): string {
  const namespace = fs.existsSync('/proc/self/ns/pid') ? fs.readlinkSync('/proc/self/ns/pid') : '';
  return hashOf(hostname() + namespace).slice(0, 6);
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

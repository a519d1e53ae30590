import fs from 'node:fs';
import { InputError } from '../core/errors.ts';

const USER_CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'a part of its path is not a folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the disk is read-only',
  ELOOP: 'its links lead in a circle',
  ENAMETOOLONG: 'its name is too long',
  ERR_INVALID_ARG_VALUE: 'that is no file name',
};

const SYSTEM_CAUSES: Record<string, string> = {
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file is larger than the system allows',
  EBUSY: 'another program holds it open',
};

/** The file system's error in plain words. Any other error is returned as it is. */
export function fileError(error: unknown, action: 'read' | 'write', path: string): unknown {
  const { code, syscall, message } = error as NodeJS.ErrnoException;
  if (code === undefined) return error;
  const target = code === 'ENOENT' ? linkTarget(path) : undefined;
  if (target) return new InputError(`Cannot ${action} ${path}: it is a link to ${target}, which is not there`);
  if (code in USER_CAUSES) return new InputError(`Cannot ${action} ${path}: ${USER_CAUSES[code]}`);
  return syscall ? new Error(`Cannot ${action} ${path}: ${SYSTEM_CAUSES[code] ?? message}`, { cause: error }) : error;
}

function linkTarget(path: string): string | undefined {
  try {
    return fs.readlinkSync(path);
  } catch {
    return undefined;
  }
}

import fs from 'node:fs';
import { dirname } from 'node:path';
import { createTask } from '../../core/task.ts';
import { fileError } from '../../node/file-errors.ts';
import { nodeFiles } from '../../node/node-files.ts';

export function makeFolderFor(path: string): void {
  try {
    fs.mkdirSync(dirname(path), { recursive: true });
  } catch (error) {
    // To mkdir, a file in a folder's place is something that exists already.
    const blocked = (error as NodeJS.ErrnoException).code === 'EEXIST';
    throw fileError(blocked ? { code: 'ENOTDIR' } : error, 'write', path);
  }
}

/** Under a temporary name first, as outputs are. */
export async function writeWhole(path: string, text: string): Promise<void> {
  makeFolderFor(path);
  await (await nodeFiles().prepare({ path, chunks: [Buffer.from(text)] }, createTask())).commit();
}

import type { Task } from '../../../core/task.ts';
import type { Volume } from '../../../volume/volume.ts';
import { holdsAny, sayingOnce, warnOfEmptiness, type VolumeWindows } from '../../../volume/windows.ts';
import type { OutputFile } from '../../file.ts';
import type { WriteOptions } from '../options.ts';
import { vdbWindows, writeVdbWindows, type Spill } from './windows.ts';

/** Makes each window in turn, and has `write` take the file before the spill is closed. */
export async function streamVdb(
  path: string,
  source: VolumeWindows,
  spill: Spill,
  write: (files: OutputFile[]) => Promise<void>,
  options: WriteOptions,
  task: Task,
): Promise<void> {
  const windows = vdbWindows(source.grid, source.side);
  const once = sayingOnce(task);
  async function* volumes(): AsyncGenerator<Volume> {
    let any = false;
    for (const [n, window] of windows.entries()) {
      const volume = await source.window(window, once.part(n / windows.length, (n + 1) / windows.length));
      any ||= holdsAny(volume);
      task.part(1, 1, 'export');
      yield volume;
    }
    if (!any) warnOfEmptiness(task);
    task.count('windows', windows.length);
  }
  try {
    await write(await writeVdbWindows(path, source.grid, volumes(), spill, options, once));
  } finally {
    await spill.close();
  }
}

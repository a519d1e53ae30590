import { BRICK } from '../../../compute/cells.ts';
import { windowOf, type Grid } from '../../../compute/grid.ts';
import type { Task } from '../../../core/task.ts';
import { perAxis } from '../../../core/vector.ts';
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
  async function* volumes(): AsyncGenerator<[Grid, Volume]> {
    let any = false;
    for (const [n, window] of windows.entries()) {
      const endLoan = options.compute?.solids.lend();
      try {
        const part = once.part(n / windows.length, (n + 1) / windows.length);
        const volume = await source.window(fromCell(window, source.grid), part);
        any ||= holdsAny(volume);
        task.part(1, 1, 'export');
        yield [window, volume];
      } finally {
        endLoan?.();
      }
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

/** The window with the few voxels before it that make it begin on one of the whole's cells, so that its bricks need no shifting. */
function fromCell({ min, size }: Grid, whole: Grid): Grid {
  const start = perAxis((axis) => min[axis] - whole.min[axis]);
  return windowOf(
    whole,
    perAxis((axis) => start[axis] - (start[axis] % BRICK)),
    perAxis((axis) => size[axis] + (start[axis] % BRICK)),
  );
}

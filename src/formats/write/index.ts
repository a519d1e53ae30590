import { createTask, type Task } from '../../core/task.ts';
import { checkDense } from '../../solid/grid.ts';
import type { Volume } from '../../volume/volume.ts';
import type { OutputFile } from '../file.ts';
import { outputFormatOf, outputFormats } from './formats.ts';
import { checkHalfRange } from './half.ts';
import { channelsFor } from './held-channels.ts';
import type { WriteOptions } from './options.ts';

/** The file that the path's extension asks for, and its sidecar if it has one. A mesh format gets the volume's surface. */
export async function writeVolume(
  path: string,
  given: Volume,
  options: WriteOptions = {},
  task: Task = createTask(),
): Promise<OutputFile[]> {
  const format = outputFormatOf(path);
  const volume = channelsFor(path, given);
  for (const option of ['half', 'compress'] as const) {
    if (!options[option] || format.takes?.includes(option)) continue;
    const others = outputFormats.filter(({ takes }) => takes?.includes(option)).map(({ extension }) => `.${extension}`);
    task.warn(`${path}: "${option}" has no effect on .${format.extension}, only on ${others.join(', ')}`);
  }
  if (format.dense) checkDense(volume.grid);
  if (options.half && format.takes?.includes('half')) checkHalfRange(path, volume, task);
  return (await format.load()).write(path, volume, options, task);
}

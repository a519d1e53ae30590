import type { Grid } from '../../../compute/grid.ts';
import type { ZarrKernels } from '../../../compute/zarr-kernels.ts';
import { InputError } from '../../../core/errors.ts';
import type { Task } from '../../../core/task.ts';
import { windowSide } from '../../../solid/grid.ts';
import type { Volume } from '../../../volume/volume.ts';
import {
  cropped,
  holdsAny,
  isWindows,
  sayingOnce,
  warnOfEmptiness,
  type VolumeWindows,
} from '../../../volume/windows.ts';
import { utf8 } from '../bytes.ts';
import { sampleTypeOf } from '../dense.ts';
import { checkHalfRange, roundedToHalf } from '../half.ts';
import { channelsFor } from '../held-channels.ts';
import { arrayMetadata, groupMetadata, levelCount, zarrWindows, type Content } from './layout.ts';
import { shardFile } from './shard-file.ts';
import type { Store } from './store.ts';

export interface ZarrOptions {
  readonly half: boolean;
  /** This job makes every `shards`th window, from number `shard` on. It counts from 1. */
  readonly shard: number;
  readonly shards: number;
}

type Facts = Content & { readonly any: boolean };

/** Makes those of a shard's windows that the store lacks. Whichever job finds all windows there finishes the store. */
export async function writeZarr(
  path: string,
  given: Volume | VolumeWindows,
  store: Store,
  { half, shard, shards }: ZarrOptions,
  kernels: ZarrKernels,
  task: Task,
): Promise<void> {
  if (shard > shards) throw new InputError(`There is no shard ${shard} of ${shards}`);
  if (shards > 1 && (await store.isFinished())) return task.note(`${path} is finished already, with these settings`);
  const source = isWindows(given) ? given : windowsOf(given);
  const { grid, side } = source;
  const windows = zarrWindows(grid, side);
  const levels = levelCount(grid, side);
  const own = windows.filter((_, n) => n % shards === shard - 1);
  const due = [];
  for (const window of own) if (!(await store.factsOf(window.key))) due.push(window);
  if (due.length < own.length)
    task.note(`Kept ${own.length - due.length} of ${own.length} windows from an earlier run`);

  const once = sayingOnce(task);
  for (const [n, window] of due.entries()) {
    const part = once.part(n / due.length, (n + 1) / due.length);
    const volume = channelsFor(path, await source.window(window.grid, part.part(0, 0.6)));
    const type = sampleTypeOf(volume, { half });
    if (type === 'float16') checkHalfRange(path, volume, part);
    const fill = type === 'float16' ? roundedToHalf(volume.outside) : Math.fround(volume.outside);
    const facts: Facts = { kind: volume.kind, type, fill, any: holdsAny(volume) };
    const pyramid = { side, levels, sampleBytes: type === 'uint8' ? 1 : type === 'float16' ? 2 : 4 };
    const files = new Map<string, Uint8Array>();
    for (const [level, frames] of (await kernels.packWindow(volume, pyramid, part.part(0.6, 1, 'export'))).entries())
      if (frames.some(Boolean)) files.set(`${level}/c/${window.key}`, shardFile(frames));
    await store.addPart(window.key, files, facts);
    part.progress(1);
  }
  task.count('windows', due.length);

  const all: Facts[] = [];
  for (const { key } of windows) {
    const facts = await store.factsOf(key);
    if (facts) all.push(facts as Facts);
  }
  if (all.length < windows.length) {
    if (shards === 1) throw new Error(`${path}: another job removed windows while this one wrote them; bake it again`);
    if (await store.isFinished()) return;
    return task.note(
      `${all.length} of ${windows.length} windows are done; ${path} appears when the last shard has run`,
    );
  }
  if (!all.some(({ any }) => any)) warnOfEmptiness(task);
  const json = (value: object): Uint8Array => utf8(`${JSON.stringify(value, undefined, 2)}\n`);
  const metadata = new Map<string, Uint8Array>();
  for (let level = 0; level < levels; level++)
    metadata.set(`${level}/zarr.json`, json(arrayMetadata(grid, side, level, all[0])));
  await store.finish(metadata.set('zarr.json', json(groupMetadata(grid, levels, all[0], store.signature))));
}

function windowsOf(volume: Volume): VolumeWindows {
  const window = async (grid: Grid): Promise<Volume> => cropped(volume, grid);
  return { grid: volume.grid, side: windowSide(volume.grid, 0), window };
}

// One Zarr volume, split over several jobs.
import { dirname, resolve } from 'node:path';
import { zarrWindows } from '../../formats/write/zarr/layout.ts';
import type { GraphDocument } from '../../graph/document.ts';
import { gridsOver } from '../../graph/frames.ts';
import { withShard } from '../../graph/shard.ts';
import { nodeFiles } from '../../node/node-files.ts';
import { windowSide } from '../../solid/grid.ts';
import type { Session } from '../session.ts';
import { DEFAULT_TASKS } from './farm-options.ts';
import { measureOn } from './frames.ts';
import { announce, submitArray, type SlurmOptions } from './slurm.ts';

/** Submits a job array with no more tasks than the volume has windows. Returns the exit code. */
export async function submitVolume(
  session: Session,
  input: string,
  output: string,
  document: GraphDocument,
  options: SlurmOptions,
): Promise<number> {
  // What every task would refuse is refused here.
  withShard(document, { index: 1, count: 1 }, '--slurm');
  await nodeFiles().locate?.(output);
  const [laid] = await gridsOver(document, [undefined], measureOn(session, document, options));
  const band = Number(laid && (document.nodes[laid[0]].parameters?.band ?? 0));
  const windows = laid ? zarrWindows(laid[1], windowSide(laid[1], band)).length : Infinity;
  const submission = await submitArray(
    {
      words: ['bake', resolve(input), `--output=${output}`],
      plan: document,
      tasks: Math.min(options.slurmTasks ?? DEFAULT_TASKS, windows),
      folder: dirname(resolve(output)),
    },
    options,
    session.dist,
  );
  return announce(output, submission, options);
}

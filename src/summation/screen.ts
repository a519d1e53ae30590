import type { SumSettings } from '../compute/backend.ts';
import type { Task } from '../core/task.ts';
import type { Batch } from './batch.ts';

const ROUGH_BETA = 1;
/** Near one sheet, order 2 at that β errs by less than 0.01. This leaves room for many sheets on top of each other. */
const ROUGH_ERROR = 0.08;
/** Of the β that was asked for. */
const SOFT_SHARE = 0.6;

/** Whether a rough first pass is both safe and worth while. */
export function canScreen(batch: Batch, { method, order, beta }: SumSettings): boolean {
  return batch.kernel.name === 'winding' && method === 'barnes-hut' && order === 2 && beta > 1.25 * ROUGH_BETA;
}

/** Winding numbers of which only the side matters: all are summed roughly, and those near a threshold again in full. */
export async function screen(
  batch: Batch,
  settings: SumSettings,
  margin: (value: number) => number,
  automatic: boolean,
  task: Task,
): Promise<Float32Array> {
  // A softened step is about a voxel wide, so a second pass would take in much of the surface, to move it by a
  // thousandth of the softening. One pass, a little finer, costs a third less.
  if (automatic && batch.sources.kind === 'points' && 'softening' in batch.kernel && batch.kernel.softening > 0)
    return (await batch.sum({ ...settings, beta: Math.max(ROUGH_BETA, SOFT_SHARE * settings.beta) }, task)).values;

  const { values } = await batch.sum({ ...settings, beta: ROUGH_BETA }, task.part(0, 0.8));
  const near = new Uint32Array(values.length);
  let count = 0;
  for (let query = 0; query < values.length; query++) {
    const value = values[query];
    if (margin(value) < ROUGH_ERROR * Math.max(1, Math.abs(value))) near[count++] = query;
  }
  if (count === 0) return values;
  const again = await batch.sum(settings, task.part(0.8, 1), near.subarray(0, count));
  for (let i = 0; i < count; i++) values[near[i]] = again.values[i];
  return values;
}

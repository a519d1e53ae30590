import type { SumSettings } from '../compute/backend.ts';
import type { Task } from '../core/task.ts';
import type { Batch } from './batch.ts';
import { exactIsCheaper } from './cost.ts';
import { shortOf, type Estimates, type Goal } from './goal.ts';

/** Each pass has this times the β of the last, and so at most 0.6 of its error. */
const STEP = 1.7;
/** Neighbours share most of their nodes, so the largest change among so many stands for all. */
const NEIGHBOURS = 8;

/**
 * Brings the chosen queries to the goal without chance: by Barnes-Hut at a rising β, from that of `settings`, and at
 * last exactly. A value's error is taken to be its change from the pass before.
 */
export async function settle(
  batch: Batch,
  settings: SumSettings,
  goal: Goal,
  estimates: Estimates,
  chosen: Uint32Array,
  task: Task,
): Promise<void> {
  const { values, errors } = estimates;
  for (let pass = 0; chosen.length > 0; pass++) {
    const beta = settings.beta * STEP ** (pass - 1);
    const exact = pass > 1 && exactIsCheaper(batch.sources, chosen.length, beta);
    const part = task.part(1 - 0.6 ** pass, 1 - 0.6 ** (pass + 1));
    const fresh = (await batch.sum({ ...settings, method: exact ? 'exact' : 'barnes-hut', beta }, part, chosen)).values;
    for (let start = 0; start < chosen.length; start += NEIGHBOURS) {
      const end = Math.min(start + NEIGHBOURS, chosen.length);
      let change = 0;
      for (let i = start; i < end; i++) change = Math.max(change, Math.abs(fresh[i] - values[chosen[i]]));
      for (let i = start; i < end; i++) {
        values[chosen[i]] = fresh[i];
        errors[chosen[i]] = exact ? 0 : change;
      }
    }
    if (exact) return;
    if (pass > 0) chosen = shortOf(goal, estimates, chosen);
  }
}

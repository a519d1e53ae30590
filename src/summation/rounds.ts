import type { SumSettings } from '../compute/backend.ts';
import type { Task } from '../core/task.ts';
import { countUp } from '../geometry/gather.ts';
import type { Batch } from './batch.ts';
import { hasAim, shortOf, type Estimates, type Goal } from './goal.ts';
import { hash } from './hash.ts';
import { MOST_PATHS } from './options.ts';
import type { Samples } from './samples.ts';
import { settle } from './settle.ts';

/** Fewer paths than this say too little about their own spread. */
const PATHS_FOR_ERRORS = 16;
/** A side needs only the error's rough size. */
const PATHS_FOR_SIDES = 4;
/** Error falls with the root of the paths, so beyond this many a deterministic sum is far cheaper. */
const PATHS_BEFORE_SETTLING = 64;

/**
 * Below this, a query often lies within a subdomain. Its error then comes from a rare path, and until one is drawn the
 * standard error knows nothing of it. So a goal raises the frontier to this.
 */
const TRUSTED_FRONTIER = 0.75;

export interface RoundOptions extends Goal {
  readonly errors: boolean;
  readonly onRound?: (samples: Samples, round: number) => boolean | Promise<boolean>;
}

/** The stochastic method, with more paths for as long as the goal or the caller asks for them. */
export async function sumInRounds(
  batch: Batch,
  settings: SumSettings,
  options: RoundOptions,
  task: Task,
): Promise<Samples> {
  const { errors, onRound, tolerance } = options;
  const aimed = hasAim(options);
  if (!aimed && !errors && !onRound) return { values: (await batch.sum(settings, task)).values };

  const tally = new Tally(batch, { ...settings, frontier: Math.max(settings.frontier, aimed ? TRUSTED_FRONTIER : 0) });
  const samples = errors ? tally.estimates : { values: tally.estimates.values };
  const firstPaths = Math.max(settings.paths, tolerance > 0 ? PATHS_FOR_ERRORS : aimed ? PATHS_FOR_SIDES : 1);
  // Paths that only measure the spread leave the values as they are without errors.
  const measure = errors && !aimed && firstPaths < PATHS_FOR_ERRORS;
  let chosen = countUp(batch.count);
  if (measure) await tally.measureSpread(chosen, task.part(0, 0.5));
  await tally.addPaths(firstPaths, chosen, task.part(measure ? 0.5 : 0, aimed ? 0.6 : 1));

  for (let round = 0; ; round++) {
    if (onRound ? !(await onRound(samples, round)) : !aimed) return samples;
    if (aimed) chosen = shortOf(options, tally.estimates, chosen);
    if (chosen.length === 0 || tally.paths >= (aimed ? PATHS_BEFORE_SETTLING : MOST_PATHS)) break;
    const part = aimed ? task.part(0.6 + 0.1 * round, 0.7 + 0.1 * round) : task;
    await tally.addPaths((aimed ? 3 : 1) * tally.paths, chosen, part);
  }
  if (aimed)
    await settle(batch, { ...settings, beta: 2, order: 2 }, options, tally.estimates, chosen, task.part(0.8, 1));
  return samples;
}

/** The mean and the pooled variance of independent rounds. Each round's queries are among those of the one before. */
class Tally {
  readonly estimates: Estimates;
  paths = 0;
  private readonly batch: Batch;
  private readonly settings: SumSettings;
  /** Of a single path. */
  private readonly variances: Float64Array;
  private degreesOfFreedom = 0;
  private rounds = 0;

  constructor(batch: Batch, settings: SumSettings) {
    this.batch = batch;
    this.settings = settings;
    this.estimates = { values: new Float32Array(batch.count), errors: new Float32Array(batch.count) };
    this.variances = new Float64Array(batch.count);
  }

  async measureSpread(chosen: Uint32Array, task: Task): Promise<void> {
    await this.draw(PATHS_FOR_ERRORS, hash(this.settings.seed, 0), chosen, task);
  }

  async addPaths(paths: number, chosen: Uint32Array, task: Task): Promise<void> {
    const { seed } = this.settings;
    const fresh = await this.draw(paths, this.rounds === 0 ? seed : hash(seed, this.rounds), chosen, task);
    this.rounds++;
    this.paths += paths;
    const share = paths / this.paths;
    const { values, errors } = this.estimates;
    for (let i = 0; i < chosen.length; i++) {
      const query = chosen[i];
      values[query] += share * (fresh[i] - values[query]);
      errors[query] = Math.sqrt(this.variances[query] / this.paths);
    }
  }

  private async draw(paths: number, seed: number, chosen: Uint32Array, task: Task): Promise<Float32Array> {
    const { values, errors } = await this.batch.sum({ ...this.settings, paths, seed }, task, chosen);
    if (!errors) return values;
    this.degreesOfFreedom += paths - 1;
    const share = (paths - 1) / this.degreesOfFreedom;
    const { variances } = this;
    for (let i = 0; i < chosen.length; i++)
      variances[chosen[i]] += share * (paths * errors[i] ** 2 - variances[chosen[i]]);
    return values;
  }
}

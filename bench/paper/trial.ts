import type { Backend, Kernel } from '../../src/compute/backend.ts';
import { createTask } from '../../src/core/task.ts';
import { sumField } from '../../src/field/sum-field.ts';
import { gather } from '../../src/geometry/gather.ts';
import type { Geometry } from '../../src/geometry/geometry.ts';
import { hash } from '../../src/summation/hash.ts';
import { defaultSumOptions, type SumOptions } from '../../src/summation/options.ts';
import type { SampleOptions, Samples } from '../../src/summation/samples.ts';

export type Choice = Partial<SumOptions>;

export const PAPER_BARNES_HUT: Choice = { method: 'barnes-hut', beta: 2, order: 0 };
export const PAPER_STOCHASTIC: Choice = { method: 'stochastic', paths: 1, frontier: 0, order: 0 };
export const OUR_BARNES_HUT: Choice = { method: 'barnes-hut' };
export const OUR_STOCHASTIC: Choice = { method: 'stochastic' };

export interface Run extends Samples {
  /** In the back end: without building the tree or sorting the queries. */
  readonly milliseconds: number;
  /** For each query. */
  readonly evaluations: number;
  readonly nodesVisited: number;
}

/** Absolute errors. */
export interface Errors {
  readonly mean: number;
  readonly median: number;
  readonly worst: number;
}

export type Result = Run & Errors;

/** A short run is repeated, and its best time counts. */
const REPEATS = 3;
const ENOUGH_MILLISECONDS = 200;
const CHECKED_QUERIES = 256;
const WORST_TRUTH = 1e-5;

/** One kernel over one cloud at one set of queries, and its true values. */
export class Trial {
  readonly backend: Backend;
  readonly cloud: Geometry;
  readonly kernel: Kernel;
  readonly queries: Float32Array;
  private known?: Promise<Float32Array>;

  constructor(backend: Backend, cloud: Geometry, kernel: Kernel, queries: Float32Array) {
    this.backend = backend;
    this.cloud = cloud;
    this.kernel = kernel;
    this.queries = queries;
  }

  /** Barnes-Hut at β = 7 and order 2, which must agree with the exact sum at some of the queries. */
  truth(): Promise<Float32Array> {
    return (this.known ??= this.findTruth());
  }

  async errorsOf(values: Float32Array): Promise<Errors> {
    const errors = (await this.truth()).map((truth, query) => Math.abs(values[query] - truth)).sort();
    const mean = errors.reduce((sum, error) => sum + error, 0) / errors.length;
    return { mean, median: errors[errors.length >> 1], worst: errors[errors.length - 1] };
  }

  async measure(choice: Choice, wishes?: SampleOptions): Promise<Result> {
    const run = await this.run(choice, wishes);
    return { ...run, ...(await this.errorsOf(run.values)) };
  }

  async timed(choice: Choice): Promise<Result> {
    const run = await this.run(choice, {}, REPEATS);
    return { ...run, ...(await this.errorsOf(run.values)) };
  }

  async run(choice: Choice, wishes: SampleOptions = {}, repeats = 0): Promise<Run> {
    const { backend, queries } = this;
    let milliseconds = Infinity;
    const timing: Backend = {
      ...backend,
      async sum(sources, kernel, settings, sorted, task) {
        if (repeats > 0) await backend.sum(sources, kernel, settings, sorted.subarray(0, 3), task);
        for (let repeat = 1, spent = 0; ; repeat++) {
          const start = performance.now();
          const sums = await backend.sum(sources, kernel, settings, sorted, task);
          const taken = performance.now() - start;
          milliseconds = Math.min(milliseconds, taken);
          spent += taken;
          if (repeat >= repeats || spent > ENOUGH_MILLISECONDS) return sums;
        }
      },
    };
    const counts: Record<string, number> = { evaluations: 0, nodesVisited: 0 };
    const task = createTask({ onCount: (name, amount) => (counts[name] += amount / (queries.length / 3)) });
    const samples = await sumField(this.cloud, this.kernel, { ...defaultSumOptions, ...choice }, timing).sample(
      queries,
      task,
      wishes,
    );
    return { ...samples, milliseconds, evaluations: counts.evaluations, nodesVisited: counts.nodesVisited };
  }

  /** The same sum at other queries. */
  at(queries: Float32Array): Trial {
    return new Trial(this.backend, this.cloud, this.kernel, queries);
  }

  private async findTruth(): Promise<Float32Array> {
    const { values } = await this.run({ method: 'barnes-hut', beta: 7, order: 2 });
    const checked = Uint32Array.from({ length: CHECKED_QUERIES }, (_, i) => hash(3, i) % values.length);
    const exact = await this.at(gather(this.queries, checked, 3)).run({ method: 'exact' });
    const worst = Math.max(...exact.values.map((value, i) => Math.abs(value - values[checked[i]])));
    if (!(worst < WORST_TRUTH)) throw new Error(`the reference for ${this.kernel.name} is ${worst} from the exact sum`);
    return values;
  }
}

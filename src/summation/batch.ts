import type { Backend, Kernel, Sources, Sums, SumSettings } from '../compute/backend.ts';
import { sumKernels } from '../compute/sum-kernels.ts';
import type { Task } from '../core/task.ts';
import { gather } from '../geometry/gather.ts';
import type { LocalKernel } from './units.ts';

/** The queries of one `sample`, in packet order, ready to be summed in any way and any number of times. */
export class Batch {
  readonly count: number;
  readonly sources: Sources;
  /** In the local frame. */
  readonly kernel: Kernel;
  private readonly backend: Backend;
  private readonly local: LocalKernel;
  private readonly queries: Float32Array;

  constructor(backend: Backend, sources: Sources, local: LocalKernel, queries: Float32Array) {
    this.count = queries.length / 3;
    this.backend = backend;
    this.sources = sources;
    this.kernel = local.kernel;
    this.local = local;
    this.queries = queries;
  }

  /** Values and errors in world units, of the chosen queries or of all. */
  async sum(settings: SumSettings, task: Task, chosen?: Uint32Array): Promise<Sums> {
    const { backend, sources } = this;
    const { kernel, scale, offset } = this.local;
    const queries = chosen && chosen.length < this.count ? gather(this.queries, chosen, 3) : this.queries;
    const sums = await backend.sum(sources, kernel, settings, queries, task);
    task.count('evaluations', sums.evaluations);
    task.count('nodesVisited', sums.nodesVisited);
    if (sumKernels[kernel.name].sources === 'surface') return sums;
    rescale(sums.values, scale, offset);
    if (sums.errors) rescale(sums.errors, scale, 0);
    return sums;
  }
}

const LARGEST_FLOAT = 3.402_823_4e38;

/** What float32 cannot hold becomes its largest number, never infinity. */
function rescale(values: Float32Array, scale: number, offset: number): void {
  for (let i = 0; i < values.length; i++)
    values[i] = Math.min(Math.max(scale * values[i] + offset, -LARGEST_FLOAT), LARGEST_FLOAT);
}

import type { Backend, Kernel, Sources, Sums, SumSettings, TriangleSources } from '../compute/backend.ts';
import type { Feed } from '../compute/feed.ts';
import { Cancelled, InputError, messageOf } from '../core/errors.ts';
import type { Task } from '../core/task.ts';
import { nearestCost, sumCost } from '../summation/cost.ts';
import type { Work } from './race.ts';

/** Loading a driver, opening a device and compiling a shader are taken to cost this much. */
const OPENING_MILLISECONDS = 250;
/** The way to a GPU and back takes about as long as a call of this cost. */
const LEAST_CALL_MILLISECONDS = 2;

/**
 * Works on the CPU until a job has asked for as much as opening a GPU would cost, so that a small job never pays for
 * that, and a large one loses little. From then on each kind of work goes to whichever proves faster at it. Costs are
 * estimated, not timed, so that a job changes over at the same call each time. A GPU that fails is given up.
 */
export class AutoBackend implements Backend {
  readonly name = 'auto';
  readonly device: string;
  feed: Feed;
  private readonly cpu: Backend;
  private readonly threads: number;
  private readonly open: () => Promise<Backend | undefined>;
  /** Whether the GPU is the faster, by kind of work. */
  private readonly winners = new Map<string, boolean>();
  private opened?: Backend;
  private givenUp = false;
  private askedMilliseconds = 0;

  constructor(cpu: Backend, threads: number, open: () => Promise<Backend | undefined>) {
    this.cpu = cpu;
    this.threads = threads;
    this.open = open;
    this.device = cpu.device;
    this.feed = cpu.feed;
  }

  beginJob(): void {
    this.askedMilliseconds = 0;
    this.feed = this.cpu.feed;
  }

  /** The GPU that large jobs may get. */
  async gpu(): Promise<Backend | undefined> {
    return this.givenUp ? undefined : this.open().catch(() => undefined);
  }

  sum(sources: Sources, kernel: Kernel, settings: SumSettings, queries: Float32Array, task: Task): Promise<Sums> {
    const kind = `${settings.method} ${kernel.name} ${sources.kind}`;
    const run: Work<Sums>['run'] = (on, at, part) => on.sum(sources, kernel, settings, at, part);
    return this.route(kind, { run, queries, nanoseconds: sumCost(sources, settings) / this.threads }, task);
  }

  nearest(mesh: TriangleSources, queries: Float32Array, reach: number, task: Task): Promise<Float32Array> {
    const run: Work<Float32Array>['run'] = (on, at, part) => on.nearest(mesh, at, reach, part);
    const kind = reach === Infinity ? 'nearest' : 'nearest within reach';
    return this.route(kind, { run, queries, nanoseconds: nearestCost(mesh) / this.threads }, task);
  }

  release(sources: Sources): void {
    this.cpu.release(sources);
    this.opened?.release(sources);
  }

  dispose(): void {
    this.opened?.dispose();
  }

  private async route<Result>(kind: string, work: Work<Result>, task: Task): Promise<Result> {
    const milliseconds = ((work.queries.length / 3) * work.nanoseconds) / 1e6;
    this.askedMilliseconds += milliseconds;
    if (!this.givenUp && milliseconds >= LEAST_CALL_MILLISECONDS && this.askedMilliseconds >= OPENING_MILLISECONDS) {
      try {
        const gpu = (this.opened = await this.open());
        const faster = gpu && (await this.isFaster(gpu, kind, work, task));
        this.feed = (faster ? gpu : this.cpu).feed;
        if (faster) return await work.run(gpu, work.queries, task);
      } catch (error) {
        if (error instanceof Cancelled || error instanceof InputError) throw error;
        if (!this.givenUp) task.warn(`${messageOf(error).replace(/\.$/, '')}. The CPU does the work instead`);
        this.givenUp = true;
        this.feed = this.cpu.feed;
        this.dispose();
      }
    }
    return work.run(this.cpu, work.queries, task);
  }

  private async isFaster(gpu: Backend, kind: string, work: Work<unknown>, task: Task): Promise<boolean> {
    // A verdict holds for calls within a factor of four, in the cost of a query and in their number.
    const key = [
      kind,
      ...[work.nanoseconds, work.queries.length].map((size) => Math.round(Math.log2(size) / 2)),
    ].join();
    if (!this.winners.has(key))
      this.winners.set(key, await (await import('./race.ts')).race(gpu, this.cpu, work, task));
    return this.winners.get(key) === true;
  }
}

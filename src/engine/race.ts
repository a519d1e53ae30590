import type { Backend } from '../compute/backend.ts';
import { createTask, type Task } from '../core/task.ts';

/** One call, which any back end can make on any part of its queries. */
export interface Work<Result> {
  run(on: Backend, queries: Float32Array, task: Task): Promise<Result>;
  readonly queries: Float32Array;
  /** What a query is thought to cost on the CPU. */
  readonly nanoseconds: number;
}

const PACKET = 64;
const CPU_MILLISECONDS = 15;
/** A GPU's run that lasts this long is no longer mostly the way there and back. */
const SETTLED_MILLISECONDS = 30;
/** A near tie goes to the CPU, so that noise in the timing seldom changes the choice. */
const LEAD = 1.3;

/** Whether the GPU is faster at this call, going by samples of its own queries. They leave no counts in the report. */
export async function race(gpu: Backend, cpu: Backend, work: Work<unknown>, task: Task): Promise<boolean> {
  const total = work.queries.length / 3;
  const quiet: Task = { ...createTask(), pause: () => task.pause(), part: () => quiet };
  const time = async (on: Backend, count: number): Promise<number> => {
    const sample = spread(work.queries, count);
    const start = performance.now();
    await work.run(on, sample, quiet);
    return performance.now() - start;
  };

  const first = Math.min(total, PACKET * Math.ceil((CPU_MILLISECONDS * 1e6) / work.nanoseconds / PACKET));
  // The first runs build trees, compile code and size the dispatches.
  await time(cpu, first);
  const cpuEach = (await time(cpu, first)) / first;
  await time(gpu, Math.ceil(first / 4));
  // A GPU needs many queries to fill it, so the sample grows for as long as more of them come nearly free.
  for (let count = first, before = Infinity; ; count = Math.min(4 * count, total)) {
    const milliseconds = await time(gpu, count);
    if (LEAD * milliseconds < cpuEach * count) return true;
    if (count === total || (milliseconds > SETTLED_MILLISECONDS && milliseconds > 3 * before)) return false;
    before = milliseconds;
  }
}

/** Whole packets from all over the queries, since cost differs from place to place. */
function spread(queries: Float32Array, count: number): Float32Array {
  const [wanted, packets] = [Math.ceil(count / PACKET), Math.floor(queries.length / 3 / PACKET)];
  if (wanted >= packets) return queries;
  const sample = new Float32Array(3 * PACKET * wanted);
  for (let i = 0; i < wanted; i++) {
    const start = 3 * PACKET * Math.floor((i * packets) / wanted);
    sample.set(queries.subarray(start, start + 3 * PACKET), 3 * PACKET * i);
  }
  return sample;
}

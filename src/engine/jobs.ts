import { releaseProxy } from 'comlink';
import { Cancelled, InputError, messageOf, remedyOf } from '../core/errors.ts';
import { GpuFailure } from '../gpu/failure.ts';
import type { Cache } from '../graph/cache.ts';
import { Evaluation } from '../graph/evaluation.ts';
import type { GraphEvent } from '../graph/events.ts';
import type { Files } from '../graph/files.ts';
import { NodeError } from '../graph/node-error.ts';
import type { Devices } from './devices.ts';
import type { Failure, Job, Listener, Outcome } from './protocol.ts';

/** Does `work` in the job's turn. The listener has heard every event by the time the outcome comes. */
export type Perform = <Result>(
  job: Job,
  listener: Listener | undefined,
  work: (evaluation: Evaluation) => Promise<Result>,
) => Promise<Outcome<Result>>;

export interface JobResources {
  readonly files: Files;
  readonly cache: Cache;
  readonly devices: Pick<Devices, 'forJob' | 'used'>;
}

/** Runs jobs one after another. */
export class Jobs {
  private readonly resources: JobResources;
  private readonly live = new Set<{ readonly id: number; abort(): void }>();
  private queue: Promise<unknown> = Promise.resolve();

  constructor(resources: JobResources) {
    this.resources = resources;
  }

  readonly perform: Perform = async <Result>(
    job: Job,
    listener: Listener | undefined,
    work: (evaluation: Evaluation) => Promise<Result>,
  ) => {
    const signal = { aborted: false };
    let heard: Promise<unknown> | undefined;
    // A listener that fails, or has gone away, does not fail the job.
    const tell = (event: GraphEvent): void => void (heard = (async () => listener?.(event))().catch(() => {}));
    const outcome = await new Promise<Outcome<Result>>((resolve, reject) => {
      let started = false;
      const handle = {
        id: job.id,
        abort(): void {
          signal.aborted = true;
          // A job that is still waiting has nothing to clean up, and need not wait for those ahead of it.
          if (!started) resolve({ status: 'cancelled' });
        },
      };
      this.live.add(handle);
      void this.inTurn(async () => {
        started = true;
        if (!signal.aborted) resolve(await this.attempt(job, signal, tell, work));
      })
        .catch(reject)
        .finally(() => this.live.delete(handle));
    });
    await heard;
    (listener as { [releaseProxy]?: () => void } | undefined)?.[releaseProxy]?.();
    return outcome;
  };

  cancel(id: number): void {
    for (const handle of this.live) if (handle.id === id) handle.abort();
  }

  inTurn<Result>(work: () => Result | Promise<Result>): Promise<Result> {
    const result = this.queue.then(work);
    this.queue = result.then(
      () => {},
      () => {},
    );
    return result;
  }

  private async attempt<Result>(
    { document, folder, frame, backend }: Job,
    signal: { readonly aborted: boolean },
    listener: (event: GraphEvent) => void,
    work: (evaluation: Evaluation) => Promise<Result>,
  ): Promise<Outcome<Result>> {
    const { files, cache, devices } = this.resources;
    let evaluation: Evaluation | undefined;
    let endLoan: (() => void) | undefined;
    try {
      const compute = await devices.forJob(backend);
      if (signal.aborted) return { status: 'cancelled' };
      if (cache.keepsNothing) endLoan = compute.solids.lend();
      evaluation = new Evaluation({ document, folder, frame, files, cache, compute, listener, signal, breathe });
      const result = await work(evaluation);
      const summary = evaluation.summary();
      return { status: 'done', result, summary: { ...summary, ...(await devices.used(backend, summary.counts)) } };
    } catch (error) {
      if (error instanceof Cancelled) return { status: 'cancelled' };
      const failure = failureOf(error);
      if (failure.node !== undefined)
        listener({ type: 'error', node: failure.node, message: failure.message, remedy: failure.remedy });
      return { status: 'failed', failure };
    } finally {
      await evaluation?.close().finally(endLoan);
    }
  }
}

function failureOf(thrown: unknown): Failure {
  const [error, node] = thrown instanceof NodeError ? [thrown.cause, thrown.node] : [thrown, undefined];
  const outOfMemory = error instanceof RangeError && /allocation failed|could not allocate/i.test(error.message);
  return {
    message: outOfMemory
      ? 'There is not enough memory for this job; use fewer voxels or less geometry'
      : messageOf(error),
    input: error instanceof InputError,
    remedy: error instanceof GpuFailure ? error.remedy : remedyOf(error),
    node,
    stack: error instanceof Error ? error.stack : undefined,
  };
}

/** Waits for one turn of the event loop. A timer would be held back for some milliseconds. */
function breathe(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(undefined);
  });
}

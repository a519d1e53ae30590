import { releaseProxy } from 'comlink';
import type { Compute } from '../compute/compute.ts';
import { Cancelled, InputError, messageOf, remedyOf } from '../core/errors.ts';
import type { Cache } from '../graph/cache.ts';
import { Evaluation } from '../graph/evaluation.ts';
import type { GraphEvent } from '../graph/events.ts';
import type { Files } from '../graph/files.ts';
import { NodeError } from '../graph/node-error.ts';
import type { BackendChoice, Failure, Job, Listener, Outcome } from './protocol.ts';

/** Does `work` in the job's turn. The listener has heard every event by the time the outcome comes. */
export type Perform = <Result>(
  job: Job,
  listener: Listener | undefined,
  work: (evaluation: Evaluation) => Promise<Result>,
) => Promise<Outcome<Result>>;

export interface JobResources {
  readonly files: Files;
  readonly cache: Cache;
  compute(choice?: BackendChoice): Promise<Compute>;
}

/** Runs jobs one after another. */
export class Jobs {
  private readonly resources: JobResources;
  private readonly live = new Set<{ readonly id: number; aborted: boolean }>();
  private queue: Promise<unknown> = Promise.resolve();

  constructor(resources: JobResources) {
    this.resources = resources;
  }

  readonly perform: Perform = async (job, listener, work) => {
    const signal = { id: job.id, aborted: false };
    let heard: Promise<unknown> | undefined;
    // A listener that fails, or has gone away, does not fail the job.
    const tell = (event: GraphEvent): void => void (heard = (async () => listener?.(event))().catch(() => {}));
    this.live.add(signal);
    const outcome = await this.inTurn(() => this.attempt(job, signal, tell, work));
    this.live.delete(signal);
    await heard;
    (listener as { [releaseProxy]?: () => void } | undefined)?.[releaseProxy]?.();
    return outcome;
  };

  cancel(id: number): void {
    for (const signal of this.live) if (signal.id === id) signal.aborted = true;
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
    const { files, cache } = this.resources;
    let evaluation: Evaluation | undefined;
    try {
      const compute = await this.resources.compute(backend);
      if (signal.aborted) return { status: 'cancelled' };
      evaluation = new Evaluation({ document, folder, frame, files, cache, compute, listener, signal, breathe });
      const result = await work(evaluation);
      const { name, device } = compute.backend;
      return { status: 'done', result, summary: { ...evaluation.summary(), backend: name, device } };
    } catch (error) {
      if (error instanceof Cancelled) return { status: 'cancelled' };
      const failure = failureOf(error);
      if (failure.node !== undefined)
        listener({ type: 'error', node: failure.node, message: failure.message, remedy: failure.remedy });
      return { status: 'failed', failure };
    } finally {
      await evaluation?.close();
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
    remedy: remedyOf(error),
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

import { availableParallelism } from 'node:os';
import { MessageChannel } from 'node:worker_threads';
import { proxy, wrap, type Remote } from 'comlink';
import nodeEndpoint from 'comlink/dist/esm/node-adapter.mjs';
import { Cancelled, InputError, messageOf } from '../core/errors.ts';
import type { Device, Engine, Failure, Listener, Outcome } from '../engine/protocol.ts';
import type { NumberParameter } from '../graph/declaration.ts';
import type { Summary } from '../graph/events.ts';
import { withAdvice } from '../graph/recipes/flags.ts';
import { addressSpaceCap, explainCap, shareOfCap } from './address-space.ts';
import { spawnCpuThread } from './cpu-platform.ts';
import type { EngineProcess, Greeting, WorkerSettings } from './engine-process.ts';

export const threadsParameter: NumberParameter = {
  type: 'integer',
  label: 'Threads',
  description: 'Threads of the CPU back end.',
  default: 1,
  min: 1,
  max: 256,
};

export interface Done<Result = undefined> {
  readonly result: Result;
  readonly summary: Summary & Device;
}

/** Sends one job to the engine, with this id and listener. */
export type Call<Result> = (engine: Remote<Engine>, id: number, listener?: Listener) => Promise<Outcome<Result>>;

export interface CallOptions {
  readonly listener?: Listener;
  readonly signal?: AbortSignal;
}

type NodeEngine = Engine & { closeGpus(): Promise<void> };

/** Talks to an engine's thread. */
export class EngineClient {
  readonly engine: Remote<NodeEngine>;
  private readonly process: EngineProcess;
  /** Rejects each call that is under way. */
  private readonly waiting = new Set<(error: Error) => void>();
  private death?: Error;
  private lastId = 0;

  constructor(process: EngineProcess, { threads: asked, cacheBytes }: Partial<WorkerSettings> = {}) {
    const { worker } = process;
    this.process = process;
    const cap = addressSpaceCap();
    const { heapBytes, threads: most = Infinity } = cap === undefined ? {} : shareOfCap(cap);
    const threads = asked ?? Math.min(availableParallelism(), most);
    // Starting a thread holds up its parent, and this one has nothing else to do. Each ends when its channel closes.
    const channels = Array.from({ length: threads - 1 }, () => new MessageChannel());
    const ports = channels.map(({ port1 }) => port1);
    worker.postMessage({ threads, cacheBytes, heapBytes, ports } satisfies Greeting, ports);
    setImmediate(() => {
      // The pool works on without a thread that could not start.
      for (const { port2 } of channels) spawnCpuThread(process.dist, port2).on('error', () => {});
    });
    this.engine = wrap<NodeEngine>(nodeEndpoint(worker));
    worker.on('error', (error) =>
      this.die(new Error(explainCap(`The engine stopped: ${messageOf(error)}`), { cause: error })),
    );
    worker.on('exit', () => this.die(new Error('The engine stopped')));
  }

  /** False once the thread has ended, as it does when it runs out of memory. */
  get alive(): boolean {
    return !this.death;
  }

  /** The job's result. A failure is thrown, as an `InputError` where the user can mend it. */
  async call<Result>(send: Call<Result>, { listener, signal }: CallOptions = {}): Promise<Done<Result>> {
    if (this.death) throw this.death;
    if (signal?.aborted) throw new Cancelled();
    const id = ++this.lastId;
    const cancel = (): void => void this.engine.cancel(id);
    signal?.addEventListener('abort', cancel);
    const outcome = await new Promise<Outcome<Result>>((resolve, reject) => {
      this.waiting.add(reject);
      void send(this.engine, id, listener && proxy<Listener>((event) => void listener(event)))
        .then(resolve, reject)
        .finally(() => this.waiting.delete(reject));
    }).finally(() => signal?.removeEventListener('abort', cancel));
    if (outcome.status === 'done') return outcome;
    throw outcome.status === 'failed' ? errorOf(outcome.failure) : new Cancelled();
  }

  async close(): Promise<void> {
    const { worker } = this.process;
    // A process that outlives the thread that started it would be left as a zombie.
    if (this.alive) await Promise.race([this.engine.closeGpus(), new Promise((ended) => worker.once('exit', ended))]);
    await worker.terminate();
  }

  private die(error: Error): void {
    this.death ??= error;
    this.process.removeTemporaries();
    for (const reject of this.waiting) reject(this.death);
  }
}

function errorOf({ input, node, stack, ...failure }: Failure): Error {
  const message = explainCap(withAdvice(failure));
  return Object.assign(input ? new InputError(message) : new Error(message), { node, stack });
}

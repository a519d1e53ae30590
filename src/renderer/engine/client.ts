import { messageOf } from '../../core/errors.ts';
import type { Outcome } from '../../engine/protocol.ts';

interface Cancellable {
  cancel(id: number): unknown;
}

export interface Connection<Engine> {
  readonly engine: Engine;
  terminate(): void;
}

/** A job that has ignored its cancellation for this long is ended by replacing the worker. */
export const PATIENCE_MILLISECONDS = 8000;

/** Runs jobs on a worker, and outlives it: every call settles, and the next one starts another worker. */
export class EngineClient<Engine extends Cancellable> {
  private readonly connect: (onDeath: (message: string) => void) => Connection<Engine>;
  private readonly onRestart: (cause: string | undefined) => void;
  private readonly open = new Map<number, (outcome: Outcome<never>) => void>();
  private connection?: Connection<Engine>;
  private lastId = 0;

  /** `onRestart` gets the cause if the worker died, and none if it was replaced for not stopping. */
  constructor(connect: EngineClient<Engine>['connect'], onRestart: EngineClient<Engine>['onRestart']) {
    this.connect = connect;
    this.onRestart = onRestart;
  }

  get engine(): Engine {
    this.connection ??= this.connect((cause) => this.replaceWorker(cause));
    return this.connection.engine;
  }

  run<Result>(
    call: (engine: Engine, id: number) => Promise<Outcome<Result>>,
    signal: AbortSignal,
  ): Promise<Outcome<Result>> {
    if (signal.aborted) return Promise.resolve({ status: 'cancelled' });
    const { engine } = this;
    const id = ++this.lastId;
    return new Promise((resolve) => {
      let timer: ReturnType<typeof setTimeout> | undefined;
      const wait = (): void => {
        // Behind another job, it has had no chance to stop yet.
        timer = setTimeout(
          () => (id === Math.min(...this.open.keys()) ? this.replaceWorker() : wait()),
          PATIENCE_MILLISECONDS,
        );
      };
      const cancel = (): void => {
        void engine.cancel(id);
        wait();
      };
      const settle = (outcome: Outcome<Result>): void => {
        clearTimeout(timer);
        signal.removeEventListener('abort', cancel);
        this.open.delete(id);
        resolve(outcome);
      };
      this.open.set(id, settle);
      signal.addEventListener('abort', cancel);
      (async () => call(engine, id))().then(settle, (error: unknown) =>
        settle({ status: 'failed', failure: { message: messageOf(error), input: false } }),
      );
    });
  }

  private replaceWorker(cause?: string): void {
    this.connection?.terminate();
    this.connection = undefined;
    const message = `The engine stopped (${cause}) and was restarted. The graph is unharmed.`;
    for (const settle of this.open.values()) {
      settle(cause === undefined ? { status: 'cancelled' } : { status: 'failed', failure: { message, input: false } });
    }
    this.onRestart(cause);
  }
}

import { Worker, type MessagePort } from 'node:worker_threads';
import { watchTemporaries, type TemporariesLink } from './temporaries.ts';

export interface WorkerData {
  /** The URL of the build's folder. */
  readonly dist: string;
  readonly temporaries: TemporariesLink;
}

export interface WorkerSettings {
  readonly threads: number;
  readonly cacheBytes?: number;
}

/** The first message to the engine's thread. */
export interface Greeting extends WorkerSettings {
  readonly heapBytes?: number;
  /** To the other threads of the CPU back end. */
  readonly ports: readonly MessagePort[];
}

/** The engine's thread, as the main one holds it. */
export interface EngineProcess {
  readonly worker: Worker;
  readonly dist: URL;
  /** Removes unfinished files at once, and lets no more be made. */
  removeTemporaries(this: void): void;
}

/** Starts the thread and no more, so that it boots while the caller loads the rest. `dist` is the build's folder. */
export function startEngineProcess(dist: URL): EngineProcess {
  const { link, removeAll } = watchTemporaries();
  const worker = new Worker(new URL('node/engine-worker.js', dist), {
    workerData: { dist: dist.href, temporaries: link } satisfies WorkerData,
    transferList: [link.port],
    execArgv: [],
  });
  return { worker, dist, removeTemporaries: removeAll };
}

import { expose, wrap, type Remote } from 'comlink';
import type { PreviewEngine } from '../../engine/preview/protocol.ts';
import type { Host } from './host.ts';
import type { WorkerStart } from './worker/start.ts';

export type PageEngine = Remote<PreviewEngine>;

export interface EngineConnection {
  readonly engine: PageEngine;
  /** Ends the worker and its threads. Calls under way never settle. */
  terminate(): void;
}

/** Starts the engine in a worker. After `onDeath` the worker is gone, and calls under way never settle. */
export function connectEngine(host: Host, onDeath: (message: string) => void): EngineConnection {
  const worker = new Worker(new URL('./worker/engine-worker.ts', import.meta.url), { type: 'module', name: 'engine' });
  const calls = new MessageChannel();
  const files = host.pageFiles && new MessageChannel();
  if (files) expose(host.pageFiles, files.port1);

  function terminate(): void {
    worker.onerror = null;
    worker.terminate();
    calls.port1.close();
    files?.port1.close();
  }

  worker.onerror = (event) => {
    event.preventDefault();
    terminate();
    onDeath(event.message || 'its code could not be loaded');
  };
  const start: WorkerStart = { base: document.baseURI, calls: calls.port2, pageFiles: files?.port2 };
  worker.postMessage(start, files ? [calls.port2, files.port2] : [calls.port2]);
  return { engine: wrap<PreviewEngine>(calls.port1), terminate };
}

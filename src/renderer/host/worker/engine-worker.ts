// The entry of the engine's worker in a page.
import { expose, wrap } from 'comlink';
import { createEngine } from '../../../engine/engine.ts';
import { createPreviews } from '../../../engine/preview/previews.ts';
import { createHostFiles, type PageFiles } from '../host-files.ts';
import type { WorkerStart } from './start.ts';

function start({ data: { base, calls, pageFiles } }: MessageEvent<WorkerStart>): void {
  const engine = createEngine(
    {
      files: createHostFiles(base, pageFiles && wrap<PageFiles>(pageFiles)),
      cpu: {
        compile: (module) => WebAssembly.compileStreaming(fetch(new URL(`wasm/${module}.wasm`, base))),
        spawn: () => new Worker(new URL('./cpu-thread.ts', import.meta.url), { type: 'module', name: 'cpu' }),
      },
      threads: navigator.hardwareConcurrency,
      gpu: async () => navigator.gpu,
    },
    createPreviews,
  );
  expose(engine, calls);
}

addEventListener('message', start, { once: true });

import { readFileSync } from 'node:fs';
import { Worker } from 'node:worker_threads';
import type { CpuPlatform } from '../engine/cpu-thread.ts';

/** WebAssembly and threads from the build in `dist`, a folder's URL. */
export function nodeCpuPlatform(dist: URL): CpuPlatform {
  return {
    compile: async (module) => new WebAssembly.Module(readFileSync(new URL(`wasm/${module}.wasm`, dist))),
    spawn() {
      const worker = new Worker(new URL('node/cpu-thread.js', dist), { execArgv: [] });
      worker.unref();
      return worker;
    },
  };
}

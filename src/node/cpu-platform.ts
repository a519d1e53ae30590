import { readFileSync } from 'node:fs';
import { Worker, type MessagePort } from 'node:worker_threads';
import type { CpuPlatform } from '../engine/cpu-thread.ts';

/** Starts a thread of the CPU back end. It listens on `port`, or without one to its parent. */
export function spawnCpuThread(dist: URL, port?: MessagePort): Worker {
  const worker = new Worker(new URL('node/cpu-thread.js', dist), {
    execArgv: [],
    // It runs next to no JavaScript, and V8 would reserve 128 MiB of address space for that.
    resourceLimits: { codeRangeSizeMb: 8 },
    workerData: port,
    transferList: port && [port],
  });
  worker.unref();
  return worker;
}

/** WebAssembly and threads from the build in `dist`, a folder's URL. `started` leads to threads that are used first. */
export function nodeCpuPlatform(dist: URL, started: readonly MessagePort[] = []): CpuPlatform {
  const ports = [...started];
  return {
    compile: async (module) => new WebAssembly.Module(readFileSync(new URL(`wasm/${module}.wasm`, dist))),
    spawn() {
      const port = ports.shift();
      return port
        ? { postMessage: (message) => port.postMessage(message), terminate: () => port.close() }
        : spawnCpuThread(dist);
    },
  };
}

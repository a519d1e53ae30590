// The entry of the engine's thread. It is started before the options are parsed, and hears of them in its first message.
import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import { expose } from 'comlink';
import nodeEndpoint from 'comlink/dist/esm/node-adapter.mjs';
import { createEngine } from '../engine/engine.ts';
import { nodeCpuPlatform } from './cpu-platform.ts';
import type { Greeting, WorkerData } from './engine-process.ts';
import { nodeGpu } from './gpu-platform.ts';
import { nodeFiles } from './node-files.ts';
import { trackThrough } from './temporaries.ts';

const port = parentPort as MessagePort;
const { dist, temporaries } = workerData as WorkerData;

port.once('message', ({ ports, ...settings }: Greeting) => {
  const engine = createEngine({
    ...settings,
    files: nodeFiles(trackThrough(temporaries)),
    cpu: nodeCpuPlatform(new URL(dist), ports),
    gpu: (allowSoftware) => nodeGpu({ allowSoftware }),
  });
  expose(engine, nodeEndpoint(port));
});

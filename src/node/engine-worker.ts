// The entry of the engine's thread. It is started before the options are parsed, and hears of them in its first message.
import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import { expose } from 'comlink';
import nodeEndpoint from 'comlink/dist/esm/node-adapter.mjs';
import type { Backend } from '../compute/backend.ts';
import { native } from '../core/native.ts';
import { createEngine } from '../engine/engine.ts';
import { nodeCpuPlatform } from './cpu-platform.ts';
import type { Greeting, WorkerData } from './engine-process.ts';
import type { GpuProcess } from './gpu-process.ts';
import { nodeFiles } from './node-files.ts';
import { trackThrough } from './temporaries.ts';

const port = parentPort as MessagePort;
const { dist, temporaries } = workerData as WorkerData;

native.unzlib = async (packed, size) => (await import('./unzlib.ts')).unzlib(packed, size);

const gpus: GpuProcess[] = [];

async function gpu(allowSoftware: boolean): Promise<Backend | undefined> {
  if (!(await import('./gpu-platform.ts')).mayHaveAdapter(allowSoftware)) return undefined;
  const started = new (await import('./gpu-process.ts')).GpuProcess(new URL(dist), allowSoftware);
  gpus.push(started);
  return started.backend();
}

async function closeGpus(): Promise<void> {
  await Promise.all(gpus.map((each) => each.close()));
}

port.once('message', ({ ports, ...settings }: Greeting) => {
  const engine = createEngine(
    {
      ...settings,
      files: nodeFiles(trackThrough(temporaries)),
      cpu: nodeCpuPlatform(new URL(dist), ports),
      gpu,
    },
    () => ({ closeGpus }),
  );
  expose(engine, nodeEndpoint(port));
});

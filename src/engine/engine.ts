import { Cache } from '../graph/cache.ts';
import { Devices } from './devices.ts';
import { Jobs, type Perform } from './jobs.ts';
import type { EnginePlatform } from './platform.ts';
import type { Engine } from './protocol.ts';

export type { Evaluation } from '../graph/evaluation.ts';
export type { EnginePlatform, Perform };

/** The engine, for a worker to expose. `extend` adds a host's own kinds of job, which share its queue and cache. */
export function createEngine<Extra extends object = object>(
  platform: EnginePlatform,
  extend?: (perform: Perform) => Extra,
): Engine & Extra {
  const devices = new Devices(platform);
  const cache = new Cache(platform.cacheBytes);
  const jobs = new Jobs({ files: platform.files, cache, devices });
  const { perform } = jobs;

  const { heap } = devices.pool;
  const freeOwn = heap.onPressure;
  heap.onPressure = () => cache.evictField() || freeOwn();

  const engine: Engine = {
    run: (job, listener) => perform(job, listener, (evaluation) => evaluation.export(job.nodes).then(() => undefined)),
    sample: (job, listener) =>
      perform(job, listener, async (evaluation) => (await import('./sample.ts')).sample(evaluation, job)),
    inspect: (job, listener) =>
      perform(job, listener, async (evaluation) => (await import('./inspect.ts')).inspectOutput(evaluation, job)),
    extent: (job, listener) =>
      perform(job, listener, async (evaluation) => (await import('./extent.ts')).extentOf(evaluation, job)),
    cancel: (id) => jobs.cancel(id),
    device: (choice) => devices.offered(choice),
    examine: (job, listener) =>
      perform(job, listener, async ({ compute, task }) =>
        (await import('./doctor/examine.ts')).examine(compute.backend, task),
      ),
    clear: () => jobs.inTurn(() => cache.clear()),
  };
  return Object.assign(engine, extend?.(perform));
}

import type { Backend } from '../compute/backend.ts';
import { GPU_FEED } from '../compute/feed.ts';
import { messageOf } from '../core/errors.ts';
import type { Task } from '../core/task.ts';
import { adapterName, chooseAdapter } from './adapter.ts';
import { Device, type DeviceOptions } from './device.ts';
import { GpuFailure } from './failure.ts';
import { nearest } from './nearest.ts';
import { createSession, type Session } from './session.ts';
import { sum } from './sum.ts';

export interface GpuOptions extends DeviceOptions {
  readonly allowSoftware: boolean;
}

const ATTEMPTS = 3;

/** The WebGPU back end, or nothing where `gpu` has no adapter that will do. */
export async function createGpuBackend(gpu: GPU, options: GpuOptions): Promise<Backend | undefined> {
  const firstAdapter = await chooseAdapter(gpu, options.allowSoftware);
  if (!firstAdapter) return undefined;
  const name = adapterName(firstAdapter);
  let session: Session | undefined;
  let disposed = false;
  let queue: Promise<void> = Promise.resolve();

  async function open(): Promise<Session> {
    // An adapter gives one device only, and is stale once that is lost.
    const adapter = await chooseAdapter(gpu, options.allowSoftware);
    if (!adapter) throw new GpuFailure('the adapter is gone');
    const device = await Device.open(adapter, options).catch((error: unknown) => {
      throw new GpuFailure(messageOf(error));
    });
    return createSession(device);
  }

  function close(): void {
    session?.device.destroy();
    session = undefined;
  }

  /** Waits for the calls before. Those that come later wait until the function that this returns is called. */
  async function takeTurn(): Promise<() => void> {
    const before = queue;
    let pass!: () => void;
    queue = new Promise((resolve) => (pass = resolve));
    await before;
    return pass;
  }

  /** A call keeps its turn until all its work is on the device's queue, so that none loses its buffers to another. */
  async function withRetries<T>(
    work: (session: Session, onSubmitted: () => void) => Promise<T>,
    task: Task,
  ): Promise<T> {
    for (let attempt = 1; !disposed; attempt++) {
      const passTurn = await takeTurn();
      let own: Session | undefined;
      try {
        // A device that was lost while idle, as in a laptop's sleep, has cost nothing.
        if (session?.device.failed) close();
        if (!disposed) own = session ??= await open();
        if (own && !disposed) return await work(own, passTurn);
      } catch (error) {
        if (!(error instanceof GpuFailure)) throw error;
        own?.device.destroy();
        if (disposed) break;
        if (attempt === ATTEMPTS) throw new GpuFailure(`The GPU (${name}) failed ${ATTEMPTS} times: ${error.message}`);
        task.warn(`The GPU failed, so its work was started again: ${error.message}`);
      } finally {
        passTurn();
      }
    }
    close();
    throw new Error('The GPU back end was disposed');
  }

  return {
    name: 'gpu',
    device: name,
    feed: GPU_FEED,
    sum: (sources, kernel, settings, queries, task) =>
      withRetries((on, onSubmitted) => sum(on, sources, kernel, settings, queries, task, onSubmitted), task),
    nearest: (mesh, queries, reach, task) =>
      withRetries((on, onSubmitted) => nearest(on, mesh, queries, reach, task, onSubmitted), task),
    release: (sources) =>
      void takeTurn().then((passTurn) => {
        session?.residents.release(sources);
        passTurn();
      }),
    dispose() {
      disposed = true;
      close();
    },
  };
}

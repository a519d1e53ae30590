import type { Backend } from '../compute/backend.ts';
import { messageOf } from '../core/errors.ts';
import type { Task } from '../core/task.ts';
import { adapterName, chooseAdapter } from './adapter.ts';
import { Device, GpuFailure, type DeviceOptions } from './device.ts';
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
  let queue: Promise<unknown> = Promise.resolve();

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

  async function withRetries<T>(work: (session: Session) => Promise<T>, task: Task): Promise<T> {
    for (let attempt = 1; !disposed; attempt++) {
      try {
        // A device that was lost while idle, as in a laptop's sleep, has cost nothing.
        if (session?.device.failed) close();
        session ??= await open();
        if (!disposed) return await work(session);
      } catch (error) {
        if (!(error instanceof GpuFailure)) throw error;
        close();
        if (disposed) break;
        if (attempt === ATTEMPTS) {
          const advice = 'The CPU back end (--backend cpu) does the same work.';
          throw new GpuFailure(`The GPU (${name}) failed ${ATTEMPTS} times: ${error.message}. ${advice}`);
        }
        task.warn(`The GPU failed, so its work was started again: ${error.message}`);
      }
    }
    close();
    throw new Error('The GPU back end was disposed');
  }

  /** Calls take turns, so that none loses its buffers to another. */
  function inTurn<T>(work: () => T | Promise<T>): Promise<T> {
    const result = queue.then(work);
    queue = result.catch(() => {});
    return result;
  }

  return {
    name: 'gpu',
    device: name,
    sum: (sources, kernel, settings, queries, task) =>
      inTurn(() => withRetries((on) => sum(on, sources, kernel, settings, queries, task), task)),
    nearest: (mesh, queries, reach, task) =>
      inTurn(() => withRetries((on) => nearest(on, mesh, queries, reach, task), task)),
    release: (sources) => void inTurn(() => session?.residents.release(sources)),
    dispose() {
      disposed = true;
      close();
    },
  };
}

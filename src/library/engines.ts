import { EngineClient, type Call, type Done } from '../node/engine-client.ts';
import { startEngineProcess } from '../node/engine-process.ts';
import type { JobOptions } from '../node/public-types.ts';

/** An engine stays warm this long after its last job, and never keeps the process alive meanwhile. */
const IDLE_MILLISECONDS = 5000;
const CACHE_BYTES = 2 ** 28;

interface Warm {
  readonly client: EngineClient;
  begin(): void;
  end(): void;
}

/** By the number of threads that was asked for. */
const engines = new Map<number | undefined, Warm>();

function start(threads: number | undefined): Warm {
  // Written in two steps, or the bundler takes the folder for an asset.
  const here = import.meta.url;
  const started = startEngineProcess(new URL('..', here));
  const { worker, removeTemporaries } = started;
  process.once('exit', removeTemporaries);
  worker.once('exit', () => process.off('exit', removeTemporaries));
  let jobs = 0;
  let timer: NodeJS.Timeout | undefined;
  const warm: Warm = {
    client: new EngineClient(started, { threads, cacheBytes: CACHE_BYTES }),
    begin() {
      jobs++;
      clearTimeout(timer);
      worker.ref();
    },
    end() {
      if (--jobs > 0) return;
      worker.unref();
      timer = setTimeout(() => {
        if (engines.get(threads) === warm) engines.delete(threads);
        void warm.client.close();
      }, IDLE_MILLISECONDS).unref();
    },
  };
  engines.set(threads, warm);
  return warm;
}

export async function callEngine<Result>(
  { threads, signal, onProgress }: JobOptions,
  send: Call<Result>,
): Promise<Done<Result>> {
  const known = engines.get(threads);
  const warm = known?.client.alive ? known : start(threads);
  warm.begin();
  try {
    return await warm.client.call(send, {
      signal,
      listener: onProgress && ((event) => event.type === 'progress' && onProgress(event.overall)),
    });
  } catch (error) {
    signal?.throwIfAborted();
    throw error;
  } finally {
    warm.end();
  }
}

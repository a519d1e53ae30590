import { afterAll, expect, test } from 'vitest';
import { FAILED, FINISHED } from '../../src/cpu/dispatch.ts';
import { nodeCpuPlatform } from '../../src/node/cpu-platform.ts';
import { seeded } from '../support/shapes.ts';

const platform = nodeCpuPlatform(new URL('../../dist/', import.meta.url));
const thread = platform.spawn();
afterAll(() => thread.terminate());

test('a thread sees memory that grew while it was loading', async () => {
  const code = await platform.compile('mesh');
  const random = seeded(1);
  let failures = 0;
  for (let round = 0; round < 300; round++) {
    const memory = new WebAssembly.Memory({ initial: 16, maximum: 65536, shared: true });
    thread.postMessage({ load: 'mesh', code, memory, thread: 0 });
    for (const until = performance.now() + 0.15 * random(); performance.now() < until;);
    memory.grow(100);
    // One empty column of cells, with all its arrays in the new pages.
    const at = 3e6;
    const words = [1, 1, 1, 1, at, at, at, at, at, 0, at, 0, 0, at + 4096, at + 1e5, at + 2e5, at + 3e5, 1];
    const control = new Int32Array(new SharedArrayBuffer(12));
    thread.postMessage({
      dispatch: {
        module: 'mesh',
        kernel: 'castColumns',
        chunks: 1,
        words,
        control,
        heapBytes: memory.buffer.byteLength,
      },
    });
    Atomics.wait(control, FINISHED, 0, 30_000);
    failures += control[FAILED] + 1 - control[FINISHED];
  }
  expect(failures).toBe(0);
});

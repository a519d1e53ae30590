import { Pool } from '../../src/cpu/pool.ts';
import { nodeCpuPlatform } from '../../src/node/cpu-platform.ts';

/** Real threads on the built WebAssembly. */
export function createPool(threads = 2) {
  return new Pool(nodeCpuPlatform(new URL('../../dist/', import.meta.url)), threads);
}

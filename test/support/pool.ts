import { nodeCpuPlatform } from '../../src/cli/cpu-platform.ts';
import { Pool } from '../../src/cpu/pool.ts';

/** Real threads on the built WebAssembly. */
export function createPool(threads = 2) {
  return new Pool(nodeCpuPlatform(new URL('../../dist/', import.meta.url)), threads);
}

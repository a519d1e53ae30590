// What a host needs to give the CPU back end its threads. Apart from the engine, so that a thread loads little.
export { createThreadHandler } from '../cpu/dispatch.ts';
export type { CpuPlatform } from '../cpu/pool.ts';

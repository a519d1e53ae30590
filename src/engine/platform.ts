import type { Backend } from '../compute/backend.ts';
import type { CpuPlatform } from '../cpu/pool.ts';
import type { Files } from '../graph/files.ts';

/** What a host gives the engine. */
export interface EnginePlatform {
  readonly files: Files;
  readonly cpu: CpuPlatform;
  /** Threads of the CPU back end, the engine's own included. */
  readonly threads: number;
  /** Caps the threads' shared memory below WebAssembly's own limit. */
  readonly heapBytes?: number;
  /** WebGPU, or a back end that runs on it elsewhere. Asked for only when a job has work for it. */
  gpu(allowSoftware: boolean): Promise<GPU | Backend | undefined>;
  /** The memory that results may keep between jobs. */
  readonly cacheBytes?: number;
}

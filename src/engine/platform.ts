import type { CpuPlatform } from '../cpu/pool.ts';
import type { Files } from '../graph/files.ts';

/** What a host gives the engine. */
export interface EnginePlatform {
  readonly files: Files;
  readonly cpu: CpuPlatform;
  /** Threads of the CPU back end, the engine's own included. */
  readonly threads: number;
  /** WebGPU, where there is any. Asked for only when a job may run on it. */
  gpu(allowSoftware: boolean): Promise<GPU | undefined>;
  /** The memory that results may keep between jobs. */
  readonly cacheBytes?: number;
}

import type { Backend } from '../compute/backend.ts';
import type { Compute } from '../compute/compute.ts';
import { InputError } from '../core/errors.ts';
import { createCpuCompute } from '../cpu/compute.ts';
import { Pool } from '../cpu/pool.ts';
import type { EnginePlatform } from './platform.ts';
import type { BackendChoice } from './protocol.ts';

/** The back ends of one engine. The CPU's threads start at once, so that they are up by the time a file is read. */
export class Devices {
  readonly pool: Pool;
  private readonly platform: EnginePlatform;
  private readonly cpu: Compute;
  /** By whether a software adapter will do. */
  private readonly gpus = new Map<boolean, Promise<Backend | undefined>>();

  constructor(platform: EnginePlatform) {
    this.platform = platform;
    this.pool = new Pool(platform.cpu, platform.threads);
    this.cpu = createCpuCompute(this.pool);
  }

  async compute(choice: BackendChoice = 'auto'): Promise<Compute> {
    if (choice === 'cpu') return this.cpu;
    if (choice === 'auto') {
      const backend = await this.gpu(false).catch(() => undefined);
      return backend ? { ...this.cpu, backend } : this.cpu;
    }
    const backend = await this.gpu(true);
    if (backend) return { ...this.cpu, backend, shortcuts: false };
    throw new InputError(
      'The GPU back end was asked for, but there is no WebGPU adapter. Use --backend cpu, or run `windvox doctor` to see why',
    );
  }

  private gpu(allowSoftware: boolean): Promise<Backend | undefined> {
    const backend = this.gpus.get(allowSoftware) ?? this.openGpu(allowSoftware);
    this.gpus.set(allowSoftware, backend);
    return backend;
  }

  private async openGpu(allowSoftware: boolean): Promise<Backend | undefined> {
    const gpu = await this.platform.gpu(allowSoftware);
    return gpu && (await import('../gpu/backend.ts')).createGpuBackend(gpu, { allowSoftware });
  }
}

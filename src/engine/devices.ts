import type { Backend } from '../compute/backend.ts';
import type { Compute } from '../compute/compute.ts';
import { mendable } from '../core/errors.ts';
import { createCpuCompute } from '../cpu/compute.ts';
import { Pool } from '../cpu/pool.ts';
import { AutoBackend } from './auto-backend.ts';
import type { EnginePlatform } from './platform.ts';
import type { BackendChoice, Device } from './protocol.ts';

/** The back ends of one engine. The CPU's threads start at once, so that they are up by the time a file is read. */
export class Devices {
  readonly pool: Pool;
  private readonly platform: EnginePlatform;
  private readonly cpu: Compute;
  private readonly auto: AutoBackend;
  /** By whether a software adapter will do. */
  private readonly gpus = new Map<boolean, Promise<Backend | undefined>>();

  constructor(platform: EnginePlatform) {
    this.platform = platform;
    this.pool = new Pool(platform.cpu, platform.threads, platform.heapBytes);
    this.cpu = createCpuCompute(this.pool);
    this.auto = new AutoBackend(this.cpu.backend, this.pool.threads, () => this.gpu(false));
  }

  /** Call this once as each job begins. */
  async forJob(choice: BackendChoice = 'auto'): Promise<Compute> {
    if (choice === 'cpu') return this.cpu;
    if (choice === 'gpu') return { ...this.cpu, backend: await this.anyGpu(), shortcuts: false };
    this.auto.beginJob();
    return { ...this.cpu, backend: this.auto };
  }

  /** The device that jobs with this choice may use. */
  async offered(choice: BackendChoice = 'auto'): Promise<Device> {
    const gpu = choice === 'gpu' ? await this.anyGpu() : choice === 'auto' ? await this.auto.gpu() : undefined;
    return this.describe(gpu);
  }

  /** The device that a job did use, going by its counts. */
  async used(choice: BackendChoice | undefined, counts: Readonly<Record<string, number>>): Promise<Device> {
    return this.describe(counts.gpuDispatches > 0 ? await this.gpu(choice === 'gpu') : undefined);
  }

  private describe(gpu: Backend | undefined): Device {
    return gpu ? { backend: 'gpu', device: gpu.device } : { backend: 'cpu', device: this.cpu.backend.device };
  }

  private async anyGpu(): Promise<Backend> {
    const backend = await this.gpu(true);
    if (backend) return backend;
    throw mendable('The GPU back end was asked for, but there is no WebGPU adapter (`windvox doctor` says why)', {
      parameter: 'backend',
      value: 'cpu',
      effect: 'does the same work without one',
    });
  }

  private gpu(allowSoftware: boolean): Promise<Backend | undefined> {
    const backend = this.gpus.get(allowSoftware) ?? this.openGpu(allowSoftware);
    this.gpus.set(allowSoftware, backend);
    return backend;
  }

  private async openGpu(allowSoftware: boolean): Promise<Backend | undefined> {
    const gpu = await this.platform.gpu(allowSoftware);
    const backend =
      gpu && 'requestAdapter' in gpu
        ? await (await import('../gpu/backend.ts')).createGpuBackend(gpu, { allowSoftware })
        : gpu;
    return backend && (await import('./checked-backend.ts')).checkedBackend(backend, this.cpu.backend);
  }
}

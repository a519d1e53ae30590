import { messageOf } from '../core/errors.ts';
import type { Task } from '../core/task.ts';
import { isSoftware } from './adapter.ts';
import { GpuFailure } from './failure.ts';

/** The values of `GPUBufferUsage`, which is no global in Node. */
export const usage = { mapRead: 1, copySource: 4, copyTarget: 8, uniform: 64, storage: 128 } as const;

export interface DeviceOptions {
  /** False keeps to the shaders that need no `subgroups` feature. */
  readonly subgroups?: boolean;
  /** Caps the size of one binding below the adapter's own limit. */
  readonly bindingBytes?: number;
}

/** A shader, with the values of its `override` constants. */
export interface Program {
  readonly label: string;
  readonly code: string;
  readonly constants?: Record<string, number>;
}

/** Larger bindings would save little, and are harder to place in a device's memory. */
const LARGEST_BINDING_BYTES = 2 ** 30;
const ERROR_FILTERS = ['validation', 'out-of-memory', 'internal'] as const;

/** One `GPUDevice`, its compiled pipelines, and the one place where its errors are caught. */
export class Device {
  readonly handle: GPUDevice;
  readonly subgroups: boolean;
  readonly software: boolean;
  readonly bindingBytes: number;
  readonly #pipelines = new Map<string, GPUComputePipeline>();
  readonly #waiting = new Set<(failure: GpuFailure) => void>();
  #failure: GpuFailure | undefined;

  static async open(adapter: GPUAdapter, options: DeviceOptions): Promise<Device> {
    const { maxStorageBufferBindingSize, maxBufferSize } = adapter.limits;
    const bytes = Math.min(maxStorageBufferBindingSize, maxBufferSize, LARGEST_BINDING_BYTES);
    const subgroups = (options.subgroups ?? true) && adapter.features.has('subgroups');
    const handle = await adapter.requestDevice({
      label: 'windvox',
      requiredFeatures: subgroups ? ['subgroups'] : [],
      requiredLimits: { maxStorageBufferBindingSize: bytes, maxBufferSize: bytes },
    });
    return new Device(handle, isSoftware(adapter), Math.min(bytes, options.bindingBytes ?? Infinity));
  }

  private constructor(handle: GPUDevice, software: boolean, bindingBytes: number) {
    this.handle = handle;
    this.subgroups = handle.features.has('subgroups');
    this.software = software;
    this.bindingBytes = bindingBytes;
    void handle.lost.then(({ message }) => this.#fail(`the device was lost (${message.trim()})`));
  }

  get failed(): boolean {
    return this.#failure !== undefined;
  }

  /** Makes the calls in `work`, then waits for what it returns. Any error or loss meanwhile is a `GpuFailure`. */
  async guard<T>(work: () => T | Promise<T>): Promise<T> {
    if (this.#failure) throw this.#failure;
    for (const filter of ERROR_FILTERS) this.handle.pushErrorScope(filter);
    const result = (async () => work())();
    const scopes = Promise.all(ERROR_FILTERS.map(() => this.handle.popErrorScope()));

    return new Promise<T>((resolve, reject) => {
      // A lost device need not settle its promises, so the loss itself ends the wait.
      this.#waiting.add(reject);
      void Promise.allSettled([scopes, result]).then(([errors, outcome]) => {
        const error = errors.status === 'fulfilled' ? errors.value.find(Boolean)?.message : messageOf(errors.reason);
        if (error !== undefined) this.#fail(error);
        else if (outcome.status === 'rejected') this.#fail(messageOf(outcome.reason));
        else resolve(outcome.value);
        this.#waiting.delete(reject);
      });
    });
  }

  async pipeline({ label, code, constants }: Program): Promise<GPUComputePipeline> {
    const key = label + JSON.stringify(constants);
    const pipeline =
      this.#pipelines.get(key) ??
      (await this.guard(() => {
        const module = this.handle.createShaderModule({ label, code });
        return this.handle.createComputePipelineAsync({ label, layout: 'auto', compute: { module, constants } });
      }));
    this.#pipelines.set(key, pipeline);
    return pipeline;
  }

  /** A read-only storage buffer that holds `data`. */
  upload(label: string, data: Float32Array | Uint32Array, task: Task): Promise<GPUBuffer> {
    return this.guard(() => {
      // A binding must hold one element even where an array is empty.
      const size = Math.max(data.byteLength, 256);
      const buffer = this.handle.createBuffer({ label, size, usage: usage.storage | usage.copyTarget });
      this.write(buffer, data, task);
      return buffer;
    });
  }

  write(buffer: GPUBuffer, data: Float32Array | Uint32Array, task: Task): void {
    // Dawn for Node takes no view of shared memory.
    const own = data.buffer instanceof ArrayBuffer ? data : data.slice();
    this.handle.queue.writeBuffer(buffer, 0, own.buffer, own.byteOffset, own.byteLength);
    task.count('gpuBytesUploaded', data.byteLength);
  }

  destroy(): void {
    this.#fail('the device was closed');
    this.handle.destroy();
  }

  #fail(cause: string): void {
    this.#failure ??= new GpuFailure(cause.trim());
    for (const reject of this.#waiting) reject(this.#failure);
    this.#waiting.clear();
  }
}

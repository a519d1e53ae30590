import type { Sources } from '../compute/backend.ts';
import type { Task } from '../core/task.ts';
import { sourceCountOf } from '../summation/tree/layout.ts';
import type { Device } from './device.ts';
import { LEAST_HARDWARE_TILE, Pace, WORKGROUP_QUERIES } from './pace.ts';
import { halve } from './split.ts';

/** One way of laying sources out on the device. */
export interface Layout<S extends Sources> {
  /** Layouts of one name give the same buffers. */
  readonly name: string;
  /** Of the largest buffer, at least. It saves building what could never fit. */
  readonly bytesPerSource: number;
  build(sources: S, task: Task): Packed | Promise<Packed>;
}

export interface Packed {
  readonly arrays: readonly (Float32Array | Uint32Array)[];
  /** What the shader must know of the arrays, such as their number of nodes. */
  readonly size: number;
}

/** As many sources as fit into one binding. */
export interface Part {
  readonly buffers: readonly GPUBuffer[];
  readonly size: number;
}

/** Sources on the device, and what has been learnt about the cost of work on them. */
export class Resident {
  readonly parts: Part[] = [];
  readonly #paces = new Map<string, Pace>();
  readonly #leastTile: number;

  constructor({ software }: Device) {
    this.#leastTile = software ? WORKGROUP_QUERIES : LEAST_HARDWARE_TILE;
  }

  get bytes(): number {
    return this.parts.flatMap(({ buffers }) => buffers).reduce((sum, { size }) => sum + size, 0);
  }

  paceOf(work: string): Pace {
    const pace = this.#paces.get(work) ?? new Pace(this.#leastTile);
    this.#paces.set(work, pace);
    return pace;
  }

  destroy(): void {
    for (const { buffers } of this.parts) for (const buffer of buffers) buffer.destroy();
  }
}

/** WebGPU does not tell how much memory a device has. Past this much, the sources used longest ago leave it. */
const BUDGET_BYTES = 2 ** 30;

/** Keeps trees on the device between calls. */
export class Residents {
  readonly #device: Device;
  /** The most recently used comes last. */
  #entries: { sources: WeakRef<Sources>; layout: string; resident: Resident }[] = [];

  constructor(device: Device) {
    this.#device = device;
  }

  async get<S extends Sources>(sources: S, layout: Layout<S>, task: Task): Promise<Resident> {
    let entry = this.#entries.find((one) => one.sources.deref() === sources && one.layout === layout.name);
    if (!entry) {
      this.#makeRoom(sourceCountOf(sources) * layout.bytesPerSource);
      entry = { sources: new WeakRef(sources), layout: layout.name, resident: new Resident(this.#device) };
      try {
        await this.#upload(sources, layout, entry.resident, task);
      } catch (error) {
        entry.resident.destroy();
        throw error;
      }
    }
    this.#entries = [...this.#entries.filter((one) => one !== entry), entry];
    return entry.resident;
  }

  /** Also frees what was built for sources that no longer exist. */
  release(sources: Sources | undefined): void {
    this.#entries = this.#entries.filter((entry) => {
      const own = entry.sources.deref();
      if (own !== undefined && own !== sources) return true;
      entry.resident.destroy();
      return false;
    });
  }

  #makeRoom(wanted: number): void {
    this.release(undefined);
    const held = (): number => this.#entries.reduce((sum, { resident }) => sum + resident.bytes, 0);
    while (this.#entries.length > 0 && held() + wanted > BUDGET_BYTES) this.#entries.shift()?.resident.destroy();
  }

  async #upload<S extends Sources>(sources: S, layout: Layout<S>, resident: Resident, task: Task): Promise<void> {
    await task.pause();
    const limit = this.#device.bindingBytes;
    const packed =
      sourceCountOf(sources) * layout.bytesPerSource <= limit ? await layout.build(sources, task) : undefined;
    if (packed?.arrays.every(({ byteLength }) => byteLength <= limit)) {
      const buffers: GPUBuffer[] = [];
      resident.parts.push({ buffers, size: packed.size });
      for (const array of packed.arrays) buffers.push(await this.#device.upload(layout.name, array, task));
    } else if (sourceCountOf(sources) > 1) {
      for (const half of halve(sources)) await this.#upload(half, layout, resident, task);
    } else {
      throw new Error(`A binding of ${limit} bytes cannot hold a single source`);
    }
  }
}

import type { Task } from '../core/task.ts';
import { usage, type Device } from './device.ts';
import { GpuFailure } from './failure.ts';
import { WORKGROUP_QUERIES, type Pace } from './pace.ts';

/** One dispatch over each tile: the shader's `settings`, and the buffers that follow them in bind group 1. */
export interface Pass {
  readonly settings: Uint32Array;
  readonly buffers: readonly GPUBuffer[];
}

export interface Call {
  readonly pipeline: GPUComputePipeline;
  readonly passes: readonly Pass[];
  readonly pace: Pace;
  readonly withErrors: boolean;
}

export interface Results {
  readonly values: Float32Array;
  readonly errors?: Float32Array;
  evaluations: number;
  nodesVisited: number;
}

/** The buffers of bind group 0 in shaders/tile.wgsl, and the one through which results come back. */
type Slot = Record<'tile' | 'queries' | 'results' | 'carried' | 'tally' | 'readBack', GPUBuffer> & { capacity: number };

interface Tile {
  readonly first: number;
  readonly count: number;
  /** Comes back with the results, which tells them from those that an earlier tile left in the same buffers. */
  readonly stamp: number;
  readonly slot: Slot;
}

const TALLIES = 6;
const TALLY_BYTES = 8 * TALLIES;
const COUNTED_LANES = 32;
const CARRIED_BYTES = 16;
/** With two dispatches under way, the device computes one while the host reads the other. */
const IN_FLIGHT = 2;

/** Cuts the queries of a call into tiles, and keeps the device fed with them. */
export class TileRunner {
  readonly #device: Device;
  readonly #slots: Slot[] = [];
  /** The dispatches under way, which may be those of the call before. */
  readonly #flying: Promise<unknown>[] = [];
  #unfinished = 0;
  #stamps = 0;

  constructor(device: Device) {
    this.#device = device;
  }

  /** The next call may begin at `onSubmitted`, while the last of this one's dispatches runs. */
  async run(call: Call, queries: Float32Array, task: Task, onSubmitted: () => void): Promise<Results> {
    const total = queries.length / 3;
    const errors = call.withErrors ? new Float32Array(total) : undefined;
    const results: Results = { values: new Float32Array(total), errors, evaluations: 0, nodesVisited: 0 };
    const largest = WORKGROUP_QUERIES * Math.floor(this.#device.bindingBytes / CARRIED_BYTES / WORKGROUP_QUERIES);
    const uniforms: GPUBuffer[] = [];
    const groups = await this.#device.guard(() =>
      call.passes.map((pass) => this.#bindPass(call, pass, uniforms, task)),
    );

    const own: Promise<void>[] = [];
    let failed = false;
    let done = 0;
    const launch = async (tile: Tile, pass: number): Promise<void> => {
      const submitted = performance.now();
      if (this.#unfinished++ === 0) task.count('gpuWaits', 1);
      await this.#device
        .guard(() => this.#dispatch(call, tile, pass, groups[pass], queries, task))
        .finally(() => this.#unfinished--);
      // The wait behind the dispatch before counts too: a host that hears of both at once would take this one for free.
      call.pace.record(tile.count, performance.now() - submitted);
      if (pass === groups.length - 1) collect(call, tile, results, task);
      done += tile.count;
      task.progress(done / (total * groups.length));
    };

    // The failure itself is thrown below.
    const fail = (): void => void (failed = true);

    try {
      for (let first = 0; first < total && !failed;) {
        const count = Math.min(call.pace.queries, largest, total - first);
        const stamp = ++this.#stamps;
        const tile = { first, count, stamp, slot: await this.#slot(stamp % IN_FLIGHT, count) };
        for (let pass = 0; pass < groups.length; pass++) {
          const flight = launch(tile, pass);
          own.push(flight);
          if (this.#flying.push(flight.catch(fail)) === IN_FLIGHT) await this.#flying.shift();
          await task.pause();
        }
        first += count;
      }
      onSubmitted();
      await Promise.all(own);
      return results;
    } finally {
      await Promise.allSettled(own);
      for (const buffer of uniforms) buffer.destroy();
    }
  }

  #bindPass({ pipeline }: Call, { settings, buffers }: Pass, uniforms: GPUBuffer[], task: Task): GPUBindGroup {
    const uniform = this.#buffer('settings', 16 * Math.ceil(settings.length / 4), usage.uniform | usage.copyTarget);
    uniforms.push(uniform);
    this.#device.write(uniform, settings, task);
    return this.#bind('sources', pipeline, 1, [uniform, ...buffers]);
  }

  #dispatch(call: Call, tile: Tile, pass: number, sources: GPUBindGroup, all: Float32Array, task: Task): Promise<void> {
    const { handle } = this.#device;
    const { first, count, slot } = tile;
    const encoder = handle.createCommandEncoder({ label: call.pipeline.label });
    this.#device.write(slot.tile, Uint32Array.of(count, first, pass, tile.stamp), task);
    if (pass === 0) {
      this.#device.write(slot.queries, all.subarray(3 * first, 3 * (first + count)), task);
      encoder.clearBuffer(slot.tally);
    }

    const compute = encoder.beginComputePass({ label: call.pipeline.label });
    compute.setPipeline(call.pipeline);
    const buffers = [slot.tile, slot.queries, slot.results, slot.carried, slot.tally];
    compute.setBindGroup(0, this.#bind('tile', call.pipeline, 0, buffers));
    compute.setBindGroup(1, sources);
    compute.dispatchWorkgroups(Math.ceil(count / WORKGROUP_QUERIES));
    compute.end();
    task.count('gpuDispatches', 1);

    const last = pass === call.passes.length - 1;
    const bytes = resultBytes(call, tile);
    if (last) {
      encoder.copyBufferToBuffer(slot.tally, 0, slot.readBack, 0, TALLY_BYTES);
      encoder.copyBufferToBuffer(slot.results, 0, slot.readBack, TALLY_BYTES, bytes);
    }
    handle.queue.submit([encoder.finish()]);
    return last ? slot.readBack.mapAsync(usage.mapRead, 0, TALLY_BYTES + bytes) : handle.queue.onSubmittedWorkDone();
  }

  /** Buffers for a tile of `count` queries. They are kept, and replaced when a tile outgrows them. */
  async #slot(index: number, count: number): Promise<Slot> {
    const old: Slot | undefined = this.#slots[index];
    if (old && old.capacity >= count) return old;
    for (const buffer of Object.values(old ?? {})) if (typeof buffer !== 'number') buffer.destroy();
    const capacity = Math.max(WORKGROUP_QUERIES, 2 ** Math.ceil(Math.log2(count)));
    const { storage, uniform, copySource, copyTarget, mapRead } = usage;
    this.#slots[index] = await this.#device.guard(() => ({
      capacity,
      tile: this.#buffer('tile', 16, uniform | copyTarget),
      queries: this.#buffer('queries', 12 * capacity, storage | copyTarget),
      results: this.#buffer('results', 8 * capacity, storage | copySource),
      carried: this.#buffer('carried', CARRIED_BYTES * capacity, storage),
      tally: this.#buffer('tally', TALLY_BYTES, storage | copySource | copyTarget),
      readBack: this.#buffer('read-back', TALLY_BYTES + 8 * capacity, mapRead | copyTarget),
    }));
    return this.#slots[index];
  }

  #buffer(label: string, size: number, flags: number): GPUBuffer {
    return this.#device.handle.createBuffer({ label, size, usage: flags });
  }

  #bind(label: string, pipeline: GPUComputePipeline, group: number, buffers: GPUBuffer[]): GPUBindGroup {
    const entries = buffers.map((buffer, binding) => ({ binding, resource: { buffer } }));
    return this.#device.handle.createBindGroup({ label, layout: pipeline.getBindGroupLayout(group), entries });
  }
}

function resultBytes({ withErrors }: Call, { count }: Tile): number {
  return (withErrors ? 8 : 4) * count;
}

function collect(call: Call, tile: Tile, results: Results, task: Task): void {
  const { first, count, slot } = tile;
  if (slot.readBack.mapState !== 'mapped') throw new GpuFailure('the device was lost during a read-back');
  const bytes = slot.readBack.getMappedRange(0, TALLY_BYTES + resultBytes(call, tile));
  const tally = Array.from(new BigUint64Array(bytes, 0, TALLIES), Number);
  const [served, evaluations, nodes, steps, longestSteps, stamp] = tally;
  results.values.set(new Float32Array(bytes, TALLY_BYTES, count), first);
  results.errors?.set(new Float32Array(bytes, TALLY_BYTES + 4 * count, count), first);
  task.count('gpuReadBacks', 1);
  task.count('gpuBytesRead', bytes.byteLength);
  slot.readBack.unmap();

  if (served !== count * call.passes.length || stamp !== tile.stamp)
    throw new GpuFailure('the device left a dispatch unfinished');
  results.evaluations += evaluations;
  results.nodesVisited += nodes;
  task.count('gpuLaneSteps', steps);
  task.count('gpuLaneSlots', longestSteps * COUNTED_LANES);
}

import { signatures } from '../../dist/wasm/signatures.ts';
import type { Task } from '../core/task.ts';
import {
  FAILED,
  FINISHED,
  instantiate,
  NEXT,
  runChunk,
  type Dispatch,
  type Exports,
  type ModuleName,
  type ThreadMessage,
} from './dispatch.ts';
import { Heap } from './heap.ts';

/** What Node or a browser supplies. */
export interface CpuPlatform {
  compile(module: ModuleName): Promise<WebAssembly.Module>;
  /** Starts a worker that hands its messages to `createThreadHandler`. */
  spawn(): Thread;
}

export interface Thread {
  postMessage(message: ThreadMessage): void;
  terminate(): unknown;
}

type Signatures = typeof signatures;

/** The arguments of a WebAssembly function, by the names that its source gives them. */
export type Arguments<
  Module extends ModuleName,
  Name extends keyof Signatures[Module],
> = Signatures[Module][Name] extends readonly (infer Parameter extends string)[]
  ? Readonly<Record<Exclude<Parameter, 'chunk' | 'thread'>, number>>
  : never;

/** The functions of one WebAssembly module. */
export interface Kernels<Module extends ModuleName> {
  /** Calls a function on this thread alone. */
  call<Name extends keyof Signatures[Module] & string>(name: Name, values: Arguments<Module, Name>): number;
  /**
   * Calls a function whose first parameters are `chunk` and `thread` for each chunk below `chunks`, on all threads, and
   * reports progress. A chunk should take a few milliseconds at most. Once this settles, no thread is in the function.
   */
  run<Name extends keyof Signatures[Module] & string>(
    name: Name,
    chunks: number,
    values: Arguments<Module, Name>,
    task: Task,
  ): Promise<void>;
}

const REPORT_MILLISECONDS = 10;

/** Threads over one shared memory. The calling thread is thread 0 and works too, so no dispatch waits for a thread to start. */
export class Pool {
  readonly heap: Heap;
  readonly threads: number;
  private readonly platform: CpuPlatform;
  private readonly others: Thread[];
  private readonly loaded = new Map<ModuleName, Promise<unknown>>();

  constructor(platform: CpuPlatform, threads: number, heapBytes?: number) {
    this.heap = new Heap(heapBytes);
    this.platform = platform;
    // A page that is not cross-origin isolated cannot share memory between threads.
    this.threads = typeof SharedArrayBuffer === 'undefined' ? 1 : threads;
    this.others = Array.from({ length: this.threads - 1 }, () => platform.spawn());
  }

  kernels<Module extends ModuleName>(module: Module): Promise<Kernels<Module>> {
    const kernels = this.loaded.get(module) ?? this.load(module);
    this.loaded.set(module, kernels);
    return kernels as Promise<Kernels<Module>>;
  }

  dispose(): void {
    for (const thread of this.others) thread.terminate();
  }

  private async load<Module extends ModuleName>(module: Module): Promise<Kernels<Module>> {
    const code = await this.platform.compile(module);
    const { memory } = this.heap;
    this.others.forEach((other, index) => other.postMessage({ load: module, code, memory, thread: index + 1 }));
    const exports = instantiate(code, memory);
    const parameters: Record<string, readonly string[]> = signatures[module];
    const inOrder = (names: readonly string[], values: Record<string, number>): number[] =>
      names.map((name) => values[name]);
    return {
      call: (name, values) => exports[name](...inOrder(parameters[name], values)),
      run: (kernel, chunks, values, task) => {
        const words = inOrder(parameters[kernel].slice(2), values);
        const control = new Int32Array(this.threads > 1 ? new SharedArrayBuffer(12) : new ArrayBuffer(12));
        return this.run({ module, kernel, chunks, words, control, heapBytes: memory.buffer.byteLength }, exports, task);
      },
    };
  }

  private async run(dispatch: Dispatch, exports: Exports, task: Task): Promise<void> {
    const { control, chunks } = dispatch;
    for (const other of this.others.slice(0, Math.max(chunks - 1, 0))) other.postMessage({ dispatch });
    try {
      let reported = Date.now();
      while (runChunk(dispatch, exports, 0)) {
        if (Date.now() - reported < REPORT_MILLISECONDS) continue;
        task.progress(Atomics.load(control, FINISHED) / chunks);
        await task.pause();
        reported = Date.now();
      }
    } finally {
      // Hand out no more chunks, and wait for those under way: their memory is about to be freed.
      const claimed = Math.min(Atomics.exchange(control, NEXT, chunks), chunks);
      for (let finished; (finished = Atomics.load(control, FINISHED)) < claimed;)
        Atomics.wait(control, FINISHED, finished);
    }
    if (Atomics.load(control, FAILED)) throw new Error(`the kernel ${dispatch.kernel} failed on a worker thread`);
    await task.pause();
  }
}

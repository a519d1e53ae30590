import type { signatures } from '../../dist/wasm/signatures.ts';

/** A folder of src/cpu/assembly. */
export type ModuleName = keyof typeof signatures;

export type Exports = Record<string, (...words: number[]) => number>;

/** Places in a dispatch's `control` array. */
export const NEXT = 0;
export const FINISHED = 1;
export const FAILED = 2;

/** A kernel to be called as `kernel(chunk, thread, ...words)` for each chunk, by whichever thread is free. */
export interface Dispatch {
  readonly module: ModuleName;
  readonly kernel: string;
  readonly chunks: number;
  readonly words: readonly number[];
  readonly control: Int32Array;
  /** The size of the memory when the dispatch began. */
  readonly heapBytes: number;
}

export type ThreadMessage =
  | {
      readonly load: ModuleName;
      readonly code: WebAssembly.Module;
      readonly memory: WebAssembly.Memory;
      readonly thread: number;
    }
  | { readonly dispatch: Dispatch };

export function instantiate(code: WebAssembly.Module, memory: WebAssembly.Memory): Exports {
  return new WebAssembly.Instance(code, { env: { memory } }).exports as Exports;
}

/** Claims and runs one chunk. False when none is left. */
export function runChunk(dispatch: Dispatch, exports: Exports, thread: number): boolean {
  const chunk = Atomics.add(dispatch.control, NEXT, 1);
  if (chunk >= dispatch.chunks) return false;
  try {
    exports[dispatch.kernel](chunk, thread, ...dispatch.words);
  } catch (error) {
    Atomics.store(dispatch.control, FAILED, 1);
    throw error;
  } finally {
    Atomics.add(dispatch.control, FINISHED, 1);
    // Nobody waits while chunks are left, and a notification takes a lock.
    if (Atomics.load(dispatch.control, NEXT) >= dispatch.chunks) Atomics.notify(dispatch.control, FINISHED);
  }
  return true;
}

/** The whole of a pool thread: give the result each message that the thread receives. */
export function createThreadHandler(): (message: ThreadMessage) => void {
  // Each message brings a new object for the same memory, and each of those has its own idea of the size.
  const instances = new Map<ModuleName, { exports: Exports; memory: WebAssembly.Memory; renewedAt?: number }>();
  let thread = 0;
  return (message) => {
    if ('load' in message) {
      ({ thread } = message);
      instances.set(message.load, { exports: instantiate(message.code, message.memory), memory: message.memory });
      return;
    }
    const instance = instances.get(message.dispatch.module);
    if (!instance) return;
    const { exports, memory } = instance;
    // V8 can miss a growth that comes while it receives the memory or makes an instance, and would then trap within
    // bounds. Growing by nothing renews its view.
    if (instance.renewedAt !== message.dispatch.heapBytes) memory.grow(0);
    instance.renewedAt = message.dispatch.heapBytes;
    try {
      while (runChunk(message.dispatch, exports, thread));
    } catch {
      // The dispatch is marked as failed, and the pool reports it.
    }
  };
}

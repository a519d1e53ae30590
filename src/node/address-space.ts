// Clusters often cap a process's address space with `ulimit -v`. V8 reserves 10 GiB of it for each WebAssembly memory,
// so that the processor checks bounds for free, unless Node was started with a flag that has the code check them.
import { readFileSync } from 'node:fs';

export const NO_RESERVE_FLAG = '--disable-wasm-trap-handler';

const GIB = 2 ** 30;
/** Room for the engine's memory, and for those of the decoders that a bake may load. */
const AMPLE_BYTES = 128 * GIB;

/** The cap in bytes, where it is tight enough to matter. Only Linux enforces one. */
export function addressSpaceCap(): number | undefined {
  if (process.platform !== 'linux') return undefined;
  try {
    const bytes = Number(/^Max address space +(\d+)/m.exec(readFileSync('/proc/self/limits', 'latin1'))?.[1]);
    return bytes < AMPLE_BYTES ? bytes : undefined;
  } catch {
    return undefined;
  }
}

export function reservesGuards(): boolean {
  return ![...process.execArgv, process.env.NODE_OPTIONS ?? ''].some((words) => words.includes(NO_RESERVE_FLAG));
}

/** Shared memory reserves its largest size at once, so it gets a third of the cap. Each thread reserves some too. */
export function shareOfCap(cap: number): { heapBytes: number; threads: number } {
  return { heapBytes: cap / 3, threads: Math.max(1, Math.floor(cap / GIB)) };
}

/** Adds the cap to a message about memory. */
export function explainCap(message: string): string {
  const cap = /memory/i.test(message) ? addressSpaceCap() : undefined;
  if (cap === undefined) return message;
  const remedy = reservesGuards() ? `raise it, or start Node with ${NO_RESERVE_FLAG}` : 'raise it';
  return `${message}. ulimit -v caps this process at ${Number((cap / GIB).toFixed(1))} GiB of address space: ${remedy}`;
}

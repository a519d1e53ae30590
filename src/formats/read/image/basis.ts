import glue from 'three/examples/jsm/libs/basis/basis_transcoder.js?raw';
import wasmUri from 'three/examples/jsm/libs/basis/basis_transcoder.wasm?url&inline';
import { decodeDataUri } from '../scene/base64.ts';

type Call = (...values: number[]) => number;

declare const WebAssembly: {
  instantiate(bytes: unknown, imports: object): Promise<{ instance: { exports: Record<string, unknown> } }>;
};

interface Memory {
  readonly buffer: ArrayBuffer;
  grow(pages: number): number;
}

const RGBA32 = 13;
const PAGE_BYTES = 1 << 16;

/** The first level of a KTX2 file in ETC1S or UASTC, as RGBA; nothing if it is damaged. */
export async function transcodeBasis(file: Uint8Array, size: number): Promise<Uint8Array | undefined> {
  const { calls, handleOf } = await startTranscoder();
  const texels = new Uint8Array(size);
  try {
    calls.initializeBasis();
    const ktx2 = calls['KTX2File'](handleOf(file));
    if (!calls['KTX2File.isValid'](ktx2) || !calls['KTX2File.startTranscoding'](ktx2)) return undefined;
    return calls['KTX2File.transcodeImage'](ktx2, handleOf(texels), 0, 0, 0, RGBA32, 0, -1, -1) ? texels : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Runs Basis Universal's WebAssembly without its JavaScript, which builds functions from text, as the page's policy
 * forbids. This is the part of Emscripten's embind that it needs: the module registers its functions, and reaches
 * JavaScript values through handles. It lasts for one image, so nothing is ever freed.
 */
async function startTranscoder(): Promise<{
  calls: Record<string, Call>;
  handleOf(this: void, value: unknown): number;
}> {
  const calls: Record<string, Call> = {};
  const classes = new Map<number, string>();
  const types = new Map<number, 'handle' | 'bytes'>();
  /** Handles are even, and the first five are fixed. */
  const values: unknown[] = [0, undefined, null, true, false];
  const handleOf = (value: unknown): number => 2 * values.push(value) - 2;
  const valueOf = (handle: number): Record<string, unknown> => values[handle / 2] as Record<string, unknown>;
  const word = (at: number): number => new DataView(memory.buffer).getUint32(at, true);
  const text = (at: number): string => {
    const bytes = new Uint8Array(memory.buffer, at);
    return String.fromCharCode(...bytes.subarray(0, bytes.indexOf(0)));
  };
  const bind = (name: string, invoker: number, target: number): void => {
    calls[name] = (...given) => table.get(invoker)(target, ...given);
  };
  const toWire = (type: number, value: unknown): number =>
    types.get(type) === 'handle' ? handleOf(value) : Number(value);
  const fromWire = (type: number, at: number): unknown => {
    if (types.get(type) === 'bytes') return new Uint8Array(memory.buffer, word(at + 4), word(at));
    return types.get(type) === 'handle' ? valueOf(word(at)) : word(at);
  };

  /** A caller's types are those of its result and then of its arguments, which take eight bytes each. */
  function invoke(caller: number, self: unknown, callee: unknown, at: number): number {
    const { signature, constructs } = valueOf(caller) as { signature: number[]; constructs: boolean };
    const given = signature.slice(1).map((type, i) => fromWire(type, at + 8 * i));
    const target = callee as () => unknown;
    return toWire(signature[0], constructs ? Reflect.construct(target, given) : Reflect.apply(target, self, given));
  }

  function fail(): never {
    throw new Error('The transcoder gave up');
  }

  const provided: Record<string, (...values: number[]) => unknown> = {
    embind_register_class: (type, ...rest) => classes.set(type, text(rest[9])),
    embind_register_class_constructor: (type, ...rest) => bind(`${classes.get(type)}`, rest[3], rest[4]),
    embind_register_class_function: (type, name, ...rest) =>
      bind(`${classes.get(type)}.${text(name)}`, rest[3], rest[4]),
    embind_register_function: (name, ...rest) => bind(text(name), rest[3], rest[4]),
    embind_register_emval: (type) => types.set(type, 'handle'),
    embind_register_memory_view: (type) => types.set(type, 'bytes'),
    emval_as: (handle, type) => toWire(type, valueOf(handle)),
    emval_call: (caller, callee, _, at) => invoke(caller, undefined, valueOf(callee), at),
    emval_call_method: (caller, self, name, _, at) => invoke(caller, valueOf(self), valueOf(self)[text(name)], at),
    emval_get_method_caller: (count, at, kind) =>
      handleOf({ signature: Array.from({ length: count }, (_, i) => word(at + 4 * i)), constructs: kind === 1 }),
    emval_get_global: () => handleOf(Uint8Array),
    emval_get_module_property: () => handleOf(new Int8Array(memory.buffer)),
    emval_get_property: (handle, key) => handleOf(valueOf(handle)[values[key / 2] as string]),
    emval_new_cstring: (at) => handleOf(text(at)),
    emscripten_memcpy_js: (to, from, count) => void new Uint8Array(memory.buffer).copyWithin(to, from, from + count),
    emscripten_resize_heap: (size) =>
      memory.grow(Math.ceil(((size >>> 0) - memory.buffer.byteLength) / PAGE_BYTES)) >= 0,
    cxa_throw: fail,
    abort_js: fail,
    fd_write: fail,
  };

  // The module's names are shortened anew in each release, and only its JavaScript lists what they stand for.
  const listed = /wasmImports=\{([^}]*)\}/.exec(glue)?.[1].matchAll(/(\w+):_+(\w+)/g) ?? [];
  const imports = Object.fromEntries(Array.from(listed, ([, short, name]) => [short, provided[name] ?? (() => 0)]));
  const { exports } = (await WebAssembly.instantiate(decodeDataUri(wasmUri), { a: imports })).instance;
  const exported = (use: string): unknown => exports[glue.split(`${use}wasmExports["`)[1].split('"')[0]];
  const memory = exported('wasmMemory=') as Memory;
  const table = exported('wasmTable=') as { get(index: number): Call };
  (exported('addOnInit(') as Call)();
  return { calls, handleOf };
}

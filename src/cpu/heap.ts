import { InputError } from '../core/errors.ts';

const PAGE = 65536;
const MAXIMUM_PAGES = 65536;
/** The modules' constants lie below this. */
const HEAP_START = 16 * PAGE;
/** A cache line. */
const ALIGNMENT = 64;

type Numbers = Uint8Array | Int32Array | Uint32Array | Float32Array | Float64Array;

function sizeFor(bytes: number): number {
  return Math.ceil((bytes + 16) / ALIGNMENT) * ALIGNMENT;
}

/** The memory that all threads share. Only the engine's thread allocates; kernels are handed addresses. */
export class Heap {
  readonly memory: WebAssembly.Memory;
  /** Called when memory runs out. It frees something and returns true, or returns false. */
  onPressure: () => boolean = () => false;
  /** Blocks in use, by rising address. */
  private readonly blocks: { start: number; end: number }[] = [];
  /** Each growth makes a new buffer over the same memory. */
  private readonly buffers = new WeakSet<ArrayBufferLike>();
  private buffer: ArrayBufferLike;
  private readonly mostPages: number;

  constructor(mostBytes = Infinity) {
    this.mostPages = Math.min(Math.floor(mostBytes / PAGE), MAXIMUM_PAGES);
    this.memory = new WebAssembly.Memory({ initial: 16, maximum: this.mostPages, shared: true });
    this.buffer = this.memory.buffer;
  }

  /** The block is not cleared. A SIMD load may run up to 16 bytes past the size asked for. */
  allocate(bytes: number): number {
    const size = sizeFor(bytes);
    let start = HEAP_START;
    let index = 0;
    for (; index < this.blocks.length && this.blocks[index].start - start < size; index++)
      start = this.blocks[index].end;
    const pages = Math.ceil((start + size) / PAGE);
    if (pages > this.mostPages) {
      if (this.onPressure()) return this.allocate(bytes);
      const gibibytes = Number(((this.mostPages * PAGE) / 2 ** 30).toFixed(1));
      throw new InputError(
        `This job is past the limit of WebAssembly's ${gibibytes} GiB of memory; use less geometry or fewer voxels`,
      );
    }
    const present = this.buffer.byteLength / PAGE;
    if (pages > present) {
      // Pages cost nothing until they are touched, and each growth interrupts every thread.
      this.memory.grow(Math.min(Math.max(2 * pages, 1024), this.mostPages) - present);
      this.buffers.add((this.buffer = this.memory.buffer));
    }
    this.blocks.splice(index, 0, { start, end: start + size });
    return start;
  }

  free(address: number): void {
    const index = this.blocks.findIndex((block) => block.start === address);
    if (index < 0) throw new Error(`nothing is allocated at ${address}`);
    this.blocks.splice(index, 1);
  }

  /** Gives up the end of a block. */
  shrink(address: number, bytes: number): void {
    this.blocks.find(({ start }) => start === address)!.end = address + sizeFor(bytes);
  }

  /** Whether an array is a view of this memory. */
  holds(view: ArrayBufferView): boolean {
    return this.buffers.has(view.buffer);
  }

  get mostBytes(): number {
    return this.mostPages * PAGE;
  }

  /** Views of shared memory stay valid when it grows. */
  u8(address: number, length: number): Uint8Array {
    return new Uint8Array(this.buffer, address, length);
  }

  i8(address: number, length: number): Int8Array {
    return new Int8Array(this.buffer, address, length);
  }

  i32(address: number, length: number): Int32Array {
    return new Int32Array(this.buffer, address, length);
  }

  u32(address: number, length: number): Uint32Array {
    return new Uint32Array(this.buffer, address, length);
  }

  f32(address: number, length: number): Float32Array {
    return new Float32Array(this.buffer, address, length);
  }

  f64(address: number, length: number): Float64Array {
    return new Float64Array(this.buffer, address, length);
  }
}

/** Blocks that are freed together. */
export class Arena {
  readonly heap: Heap;
  private addresses: number[] = [];

  constructor(heap: Heap) {
    this.heap = heap;
  }

  allocate(bytes: number): number {
    const address = this.heap.allocate(bytes);
    this.addresses.push(address);
    return address;
  }

  zeros(bytes: number): number {
    const address = this.allocate(bytes);
    this.heap.i32(address, Math.ceil(bytes / 4)).fill(0);
    return address;
  }

  copy(numbers: Numbers): number {
    const address = this.allocate(numbers.byteLength);
    this.heap
      .u8(address, numbers.byteLength)
      .set(new Uint8Array(numbers.buffer, numbers.byteOffset, numbers.byteLength));
    return address;
  }

  /** Frees one block early. */
  release(address: number): void {
    this.addresses = this.addresses.filter((other) => other !== address);
    this.heap.free(address);
  }

  /** Hands one block over to another arena. */
  give(address: number, to: Arena): void {
    this.addresses = this.addresses.filter((other) => other !== address);
    to.addresses.push(address);
  }

  free(): void {
    for (const address of this.addresses) this.heap.free(address);
    this.addresses = [];
  }
}

/** Runs `work` with an arena that is freed afterwards, whatever happens. */
export async function withArena<Result>(heap: Heap, work: (arena: Arena) => Promise<Result>): Promise<Result> {
  const arena = new Arena(heap);
  try {
    return await work(arena);
  } finally {
    arena.free();
  }
}

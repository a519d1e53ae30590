import { Arena, type Heap } from './heap.ts';

interface Resident<Built> {
  readonly arena: Arena;
  readonly built: Promise<Built>;
  users: number;
}

const KEPT = 4;
const MOST_KEPT = 32;

/** What was built in the heap for the last few objects, such as a mesh's tree. It gives way when memory runs short. */
export class Residents<Key extends object, Built> {
  private readonly heap: Heap;
  /** From least to most recently used. */
  private readonly residents = new Map<Key, Resident<Built>>();
  private kept: number;
  /** The keys that were ever built, where the number kept may grow. */
  private readonly seen?: WeakSet<Key>;

  /** Large things are kept `as needed`: one at first, and one more each time that something has to be built again. */
  constructor(heap: Heap, keeping?: 'as needed') {
    this.heap = heap;
    this.kept = keeping ? 1 : KEPT;
    this.seen = keeping && new WeakSet();
    const others = heap.onPressure;
    heap.onPressure = () => this.evict() || others();
  }

  /** Runs `work` on what `build` makes for this key. That stays in place until `work` ends. */
  async use<Result>(
    key: Key,
    build: (arena: Arena) => Promise<Built>,
    work: (built: Built) => Promise<Result>,
  ): Promise<Result> {
    let resident = this.residents.get(key);
    if (!resident) {
      if (this.seen?.has(key)) this.kept = Math.min(this.kept + 1, MOST_KEPT);
      this.seen?.add(key);
      if (this.residents.size >= this.kept) this.evict();
      const arena = new Arena(this.heap);
      resident = { arena, built: build(arena), users: 0 };
    }
    this.residents.delete(key);
    this.residents.set(key, resident);
    resident.users++;
    try {
      const built = await resident.built.catch((error: unknown) => {
        this.release(key);
        throw error;
      });
      return await work(built);
    } finally {
      if (--resident.users === 0 && this.residents.get(key) !== resident) resident.arena.free();
    }
  }

  release(key: object): void {
    const resident = this.residents.get(key as Key);
    this.residents.delete(key as Key);
    if (resident?.users === 0) resident.arena.free();
  }

  private evict(): boolean {
    for (const [key, { users }] of this.residents) {
      if (users > 0) continue;
      this.release(key);
      return true;
    }
    return false;
  }
}

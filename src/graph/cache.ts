import type { Field } from '../field/field.ts';
import type { Value } from './define-node.ts';
import type { Remarks } from './report.ts';

export interface CacheEntry {
  readonly outputs: Readonly<Record<string, Value>>;
  readonly bytes: number;
  /** The fields among the outputs, and those that they sample. A field is released with the last entry that names it. */
  readonly fields: readonly Field[];
}

const DEFAULT_BUDGET = 2 ** 30;
/** Bounds the small things too: entries that hold a number, and the remarks on evicted ones. */
const MOST_ENTRIES = 2048;

/** Results by key. The least recently used go first, but none that the running job has touched. */
export class Cache {
  private readonly budget: number;
  /** Maps keep their order, and a use moves a key to the end. */
  private readonly entries = new Map<string, CacheEntry>();
  private readonly remarks = new Map<string, Remarks>();
  private readonly siblings = new Map<string, readonly string[]>();
  private readonly pinned = new Set<string>();
  private held = 0;

  constructor(budget = DEFAULT_BUDGET) {
    this.budget = budget;
  }

  get bytes(): number {
    return this.held;
  }

  /** Whether every result that takes any room ends with its job. */
  get keepsNothing(): boolean {
    return this.budget === 0;
  }

  get(key: string): CacheEntry | undefined {
    const entry = this.entries.get(key);
    if (entry) this.touch(key, entry);
    return entry;
  }

  set(key: string, entry: CacheEntry, remarks: Remarks): void {
    this.held += entry.bytes - (this.entries.get(key)?.bytes ?? 0);
    this.touch(key, entry);
    remember(this.remarks, key, remarks);
    this.trim();
  }

  /** What a node said as it computed. It outlives the result, since results downstream may still be here. */
  remarksOf(key: string): Remarks | undefined {
    return this.remarks.get(key);
  }

  /** The files that this one led to when it was last read, such as a glTF's buffers. */
  siblingsOf(path: string): readonly string[] {
    return this.siblings.get(path) ?? [];
  }

  setSiblings(path: string, siblings: readonly string[]): void {
    remember(this.siblings, path, siblings);
  }

  /** The job has ended, so all that it used may go. */
  unpin(): void {
    this.pinned.clear();
    this.trim();
  }

  /** Evicts the oldest field that is not in use, for a back end that is out of memory. False when there is none. */
  evictField(): boolean {
    for (const [key, entry] of this.entries) {
      if (this.pinned.has(key) || entry.fields.length === 0) continue;
      this.evict(key, entry);
      return true;
    }
    return false;
  }

  clear(): void {
    for (const [key, entry] of this.entries) this.evict(key, entry);
    this.remarks.clear();
    this.siblings.clear();
  }

  private touch(key: string, entry: CacheEntry): void {
    this.entries.delete(key);
    this.entries.set(key, entry);
    this.pinned.add(key);
  }

  private trim(): void {
    for (const [key, entry] of this.entries) {
      if (this.held <= this.budget && this.entries.size <= MOST_ENTRIES) return;
      if (!this.pinned.has(key)) this.evict(key, entry);
    }
  }

  private evict(key: string, entry: CacheEntry): void {
    this.entries.delete(key);
    this.held -= entry.bytes;
    for (const field of entry.fields) {
      if (![...this.entries.values()].some(({ fields }) => fields.includes(field))) field.release?.();
    }
  }
}

function remember<Item>(items: Map<string, Item>, key: string, item: Item): void {
  items.delete(key);
  items.set(key, item);
  for (const oldest of items.keys()) {
    if (items.size <= MOST_ENTRIES) return;
    items.delete(oldest);
  }
}

/** A field's tree and local copy take about this many times the bytes of its geometry. */
const FIELD_OVERHEAD = 6;

export function createEntry(outputs: Record<string, Value>, inputs: readonly CacheEntry[]): CacheEntry {
  const fields = Object.values(outputs).filter((value) => typeof value === 'object' && 'sample' in value);
  if (fields.length === 0) return { outputs, fields, bytes: arrayBytes(outputs) };
  const data = inputs.reduce((sum, input) => sum + (input.fields.length === 0 ? FIELD_OVERHEAD * input.bytes : 0), 0);
  return {
    outputs,
    fields: [...new Set([...fields, ...inputs.flatMap((input) => input.fields)])],
    // A field keeps what it samples alive, so it never counts as less than that.
    bytes: Math.max(data, ...inputs.map((input) => input.bytes)),
  };
}

function arrayBytes(value: unknown): number {
  if (ArrayBuffer.isView(value)) return value.byteLength;
  if (typeof value !== 'object' || value === null) return 0;
  return Object.values(value).reduce((sum: number, part) => sum + arrayBytes(part), 0);
}

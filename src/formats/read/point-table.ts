import type { List } from './list.ts';

/**
 * Gives equal points one index as they are read. STL repeats each point about six times, which would otherwise be
 * most of a large file's memory.
 */
export class PointTable {
  /** Fill this, then call `add`. */
  readonly point = new Float64Array(3);
  private readonly words = new Int32Array(this.point.buffer);
  private readonly positions: List<Float64Array>;
  /** Pairs of a hash and an index plus one. With the hash at hand, a miss never touches the positions. */
  private slots: Int32Array;

  constructor(positions: List<Float64Array>, expected: number) {
    this.positions = positions;
    this.slots = new Int32Array(2 << Math.ceil(Math.log2(1.5 * expected + 16)));
  }

  add(): number {
    const { point, words, positions, slots } = this;
    // Adding zero turns −0 into 0.
    const x = (point[0] += 0);
    const y = (point[1] += 0);
    const z = (point[2] += 0);
    let hash = 0;
    for (let i = 0; i < 6; i++) {
      hash = Math.imul(hash ^ words[i], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    const mask = slots.length - 2;
    let slot = hash & mask;
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      if (slots[slot] !== hash) continue;
      const index = slots[slot + 1] - 1;
      const { values } = positions;
      if (values[3 * index] === x && values[3 * index + 1] === y && values[3 * index + 2] === z) return index;
    }
    const values = positions.reserve(3);
    values[positions.length++] = x;
    values[positions.length++] = y;
    values[positions.length++] = z;
    const count = positions.length / 3;
    slots[slot] = hash;
    slots[slot + 1] = count;
    if (count > 0.35 * slots.length) this.grow();
    return count - 1;
  }

  private grow(): void {
    const old = this.slots;
    const slots = new Int32Array(2 * old.length);
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = old[from] & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
    this.slots = slots;
  }
}

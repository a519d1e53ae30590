import type { Welding } from '../compute/repair-kernels.ts';
import type { Task } from '../core/task.ts';
import { inChunks, LIGHT } from './in-chunks.ts';

/** For callers that have no `Compute`. `compute.repair.weld` gives the same, sooner. */
export async function weld(positions: Float64Array, task: Task): Promise<Welding> {
  const count = positions.length / 3;
  const words = new Int32Array(positions.buffer, positions.byteOffset, 6 * count);
  const slots = new Int32Array(2 ** Math.ceil(Math.log2(1.5 * count + 2)));
  const first = new Uint32Array(count);
  let repeats = 0;
  await inChunks(count, LIGHT, task, (from, to) => {
    repeats += weldRange(positions, words, slots, first, from, to);
  });
  return { first, repeats };
}

function weldRange(
  positions: Float64Array,
  words: Int32Array,
  slots: Int32Array,
  first: Uint32Array,
  from: number,
  to: number,
): number {
  const mask = slots.length - 1;
  const shift = Math.clz32(mask);
  let repeats = 0;
  for (let point = from; point < to; point++) {
    const at = 3 * point;
    const x = positions[at];
    const y = positions[at + 1];
    const z = positions[at + 2];
    // 0 and −0 are one place with different bits.
    let hash = Math.imul(x === 0 ? 0 : words[2 * at] ^ words[2 * at + 1], 0x9e3779b1);
    hash = Math.imul(hash ^ (hash >>> 15) ^ (y === 0 ? 0 : words[2 * at + 2] ^ words[2 * at + 3]), 0x85ebca6b);
    hash = Math.imul(hash ^ (hash >>> 15) ^ (z === 0 ? 0 : words[2 * at + 4] ^ words[2 * at + 5]), 0xc2b2ae35);
    let slot = hash >>> shift;
    let other = slots[slot] - 1;
    while (
      other >= 0 &&
      (positions[3 * other] !== x || positions[3 * other + 1] !== y || positions[3 * other + 2] !== z)
    ) {
      slot = (slot + 1) & mask;
      other = slots[slot] - 1;
    }
    if (other < 0) {
      slots[slot] = point + 1;
      first[point] = point;
    } else {
      first[point] = other;
      repeats++;
    }
  }
  return repeats;
}

import { BRICK_VOXELS, INSIDE_TILE, OUTSIDE_TILE } from '../../../compute/cells.ts';
import type { Task } from '../../../core/task.ts';
import { HEAVY, inChunks } from '../../../geometry/in-chunks.ts';
import type { Volume } from '../../../volume/volume.ts';

/** 32-bit words in the mask of a brick or a leaf. Each of its bytes is a row along z. */
export const MASK_WORDS = 16;

export interface Masks {
  /** The voxels that are stored. */
  readonly active: Int32Array;
  /** The voxels that are not negative. */
  readonly positive: Int32Array;
}

export function createMasks(count: number): Masks {
  return { active: new Int32Array(count * MASK_WORDS), positive: new Int32Array(count * MASK_WORDS) };
}

/** The word at which a slot's mask starts among those of `brickMasks`. */
export function maskOf(slot: number): number {
  return (slot - INSIDE_TILE) * MASK_WORDS;
}

export function bitsOf({ buffer, byteOffset, length }: Float32Array): Int32Array {
  return new Int32Array(buffer, byteOffset, length);
}

/** Masks for both tiles and every brick. A voxel is active unless it holds the background, or minus that if `signed`. */
export async function brickMasks({ values, inside, outside }: Volume, signed: boolean, task: Task): Promise<Masks> {
  const bricks = values.length / BRICK_VOXELS;
  const { active, positive } = createMasks(bricks + 2);
  const [background] = bitsOf(Float32Array.of(outside));
  const mark = signed ? markSigned : markUnsigned;
  const tiles = bitsOf(new Float32Array(2 * BRICK_VOXELS).fill(inside).fill(outside, BRICK_VOXELS));
  mark(tiles, 0, maskOf(OUTSIDE_TILE + 1), background, active, positive, 0);
  await inChunks(bricks * MASK_WORDS, HEAVY * MASK_WORDS, task, (from, to) =>
    mark(bitsOf(values), from, to, background, active, positive, maskOf(0)),
  );
  return { active, positive };
}

// These loops see every stored voxel of a bake, so they work on the floats' bits and do not branch.

function markSigned(
  bits: Int32Array,
  from: number,
  to: number,
  background: number,
  active: Int32Array,
  positive: Int32Array,
  at: number,
): void {
  for (let word = from; word < to; word++) {
    let on = 0;
    let negative = 0;
    for (let i = 32 * word + 28, last = i - 28; i >= last; i -= 4) {
      const a = bits[i];
      const b = bits[i + 1];
      const c = bits[i + 2];
      const d = bits[i + 3];
      on =
        (on << 4) |
        (((a & 0x7fffffff) - background) >>> 31) |
        ((((b & 0x7fffffff) - background) >> 31) & 2) |
        ((((c & 0x7fffffff) - background) >> 31) & 4) |
        ((((d & 0x7fffffff) - background) >> 31) & 8);
      negative = (negative << 4) | (a >>> 31) | ((b >> 31) & 2) | ((c >> 31) & 4) | ((d >> 31) & 8);
    }
    active[at + word] = on;
    positive[at + word] = ~negative;
  }
}

function markUnsigned(
  bits: Int32Array,
  from: number,
  to: number,
  background: number,
  active: Int32Array,
  positive: Int32Array,
  at: number,
): void {
  for (let word = from; word < to; word++) {
    let on = 0;
    for (let i = 32 * word + 31, last = i - 31; i >= last; i--) {
      const difference = bits[i] ^ background;
      on = (on << 1) | ((difference | (0 - difference)) >>> 31);
    }
    active[at + word] = on;
    positive[at + word] = -1;
  }
}

export function countBits(masks: Int32Array, at: number): number {
  let count = 0;
  for (let word = at; word < at + MASK_WORDS; word++) {
    let sums = (masks[word] - ((masks[word] >>> 1) & 0x55555555)) | 0;
    sums = (sums & 0x33333333) + ((sums >>> 2) & 0x33333333);
    count += Math.imul((sums + (sums >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
  }
  return count;
}

import type { Task } from '../../../core/task.ts';
import { perAxis } from '../../../geometry/bounds.ts';
import type { Vec3 } from '../../../geometry/geometry.ts';
import { blockReader, MIXED } from '../../../volume/ops/block.ts';
import { BRICK, BRICK_VOXELS, cellCounts, INSIDE_TILE, OUTSIDE_TILE, type Volume } from '../../../volume/volume.ts';

/** 32-bit words in a leaf's mask. */
export const MASK_WORDS = 16;

/** A volume cut along VDB's leaves, which need not line up with its bricks. */
export interface Leaves {
  /** The first cell, counted in leaves from VDB's index 0, and the number of cells along each axis. */
  readonly first: Vec3;
  readonly cells: Vec3;
  /** For each cell, z fastest: its leaf's number, `OUTSIDE_TILE` or `INSIDE_TILE`. */
  readonly slots: Int32Array;
  /** A mask for each leaf, of the voxels that are stored. */
  readonly active: Int32Array;
  /** A mask for each leaf, of the voxels that are not negative. */
  readonly positive: Int32Array;
  /** Active voxels of each leaf. */
  readonly counts: Uint16Array;
  /** Copies the bits of a leaf's active values into `target` from `at` on. */
  pack(leaf: number, target: Int32Array, at: number): void;
}

/** `offset` is VDB's index of voxel (0, 0, 0). A voxel is active unless it holds the background, or minus that if `signed`. */
export async function findLeaves(volume: Volume, offset: Vec3, signed: boolean, task: Task): Promise<Leaves> {
  const { size } = volume.grid;
  const [shiftX, shiftY, shiftZ] = offset.map((index) => index & 7);
  const first = perAxis((axis) => offset[axis] >> 3);
  const cells = perAxis((axis) => Math.ceil((size[axis] + (offset[axis] & 7)) / BRICK));
  const aligned = shiftX + shiftY + shiftZ === 0;
  const [, bricksY, bricksZ] = cellCounts(volume.grid);
  const reader = blockReader(volume);
  const volumeBits = new Int32Array(volume.values.buffer, volume.values.byteOffset, volume.values.length);
  const block = new Float32Array(BRICK_VOXELS);
  const blockBits = new Int32Array(block.buffer);

  /** The lowest voxel of each cell that may be a leaf, and where its values start if it is a whole brick, else −1. */
  const places: number[] = [];
  const cellOf: number[] = [];
  const slots = new Int32Array(cells[0] * cells[1] * cells[2]);
  for (let x = -shiftX, cell = 0; x < size[0]; x += BRICK) {
    for (let y = -shiftY; y < size[1]; y += BRICK) {
      const wholeRow = aligned && x + BRICK <= size[0] && y + BRICK <= size[1];
      const row = ((x >> 3) * bricksY + (y >> 3)) * bricksZ;
      for (let z = -shiftZ; z < size[2]; z += BRICK, cell++) {
        const whole = wholeRow && z + BRICK <= size[2];
        const slot = whole ? volume.slots[row + (z >> 3)] : reader.tileOf(x, y, z, BRICK);
        slots[cell] = slot;
        if (slot < MIXED) continue;
        cellOf.push(cell);
        places.push(x, y, z, whole ? slot * BRICK_VOXELS : -1);
      }
    }
  }

  /** The active values of leaves that had to be gathered from several bricks, which is too slow to do twice. */
  const gathered = new Map<number, Int32Array>();
  const active = new Int32Array(cellOf.length * MASK_WORDS);
  const positive = new Int32Array(cellOf.length * MASK_WORDS);
  const counts = new Uint16Array(cellOf.length);
  const [background] = new Int32Array(Float32Array.of(volume.outside).buffer);
  const mark = signed ? markSigned : markUnsigned;
  for (let leaf = 0; leaf < cellOf.length; leaf++) {
    const at = leaf * MASK_WORDS;
    const start = places[4 * leaf + 3];
    if (start < 0) reader.read(places[4 * leaf], places[4 * leaf + 1], places[4 * leaf + 2], BRICK, block);
    mark(start < 0 ? blockBits : volumeBits, Math.max(start, 0), background, active, positive, at);
    counts[leaf] = countBits(active, at);
    if (start < 0) {
      pack(blockBits, 0, active, at, blockBits, 0);
      gathered.set(leaf, blockBits.slice(0, counts[leaf]));
    }
    const positives = counts[leaf] > 0 ? 1 : countBits(positive, at);
    slots[cellOf[leaf]] = positives === 0 ? INSIDE_TILE : positives === BRICK_VOXELS ? OUTSIDE_TILE : leaf;
    if (leaf % 2048 === 2047) await task.pause();
  }

  return {
    first,
    cells,
    slots,
    active,
    positive,
    counts,
    pack(leaf, target, at) {
      const start = places[4 * leaf + 3];
      if (start < 0) target.set(gathered.get(leaf)!, at);
      else pack(volumeBits, start, active, leaf * MASK_WORDS, target, at);
    },
  };
}

// These loops see every stored voxel of a bake, so they work on the floats' bits and do not branch.

function markSigned(
  bits: Int32Array,
  from: number,
  background: number,
  active: Int32Array,
  positive: Int32Array,
  at: number,
): void {
  for (let word = 0; word < MASK_WORDS; word++) {
    let on = 0;
    let negative = 0;
    for (let i = from + 32 * word + 28, last = i - 28; i >= last; i -= 4) {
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
  background: number,
  active: Int32Array,
  positive: Int32Array,
  at: number,
): void {
  for (let word = 0; word < MASK_WORDS; word++) {
    let on = 0;
    for (let i = from + 32 * word + 31, last = i - 31; i >= last; i--) {
      const difference = bits[i] ^ background;
      on = (on << 1) | ((difference | (0 - difference)) >>> 31);
    }
    active[at + word] = on;
    positive[at + word] = -1;
  }
}

function pack(bits: Int32Array, from: number, active: Int32Array, mask: number, target: Int32Array, at: number): void {
  for (let word = 0; word < MASK_WORDS; word++) {
    const last = from + 32 * word + 31;
    for (let on = active[mask + word]; on !== 0;) {
      const lowest = on & (0 - on);
      target[at++] = bits[last - Math.clz32(lowest)];
      on ^= lowest;
    }
  }
}

function countBits(masks: Int32Array, at: number): number {
  let count = 0;
  for (let word = at; word < at + MASK_WORDS; word++) {
    let sums = (masks[word] - ((masks[word] >>> 1) & 0x55555555)) | 0;
    sums = (sums & 0x33333333) + ((sums >>> 2) & 0x33333333);
    count += Math.imul((sums + (sums >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
  }
  return count;
}

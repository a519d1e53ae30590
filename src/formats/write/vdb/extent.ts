import { BRICK, INSIDE_TILE } from '../../../compute/cells.ts';
import { perAxis, type Vec3 } from '../../../core/vector.ts';
import type { Leaves } from './leaves.ts';
import { MASK_WORDS } from './masks.ts';

/** The first and last index of active voxels. Inside tiles are active unless `signed`. Only the outermost slabs are looked at. */
export function activeExtent(leaves: Leaves, signed: boolean): { readonly min: Vec3; readonly max: Vec3 } {
  const { first, cells } = leaves;
  function outermost(axis: number, lowest: boolean): number {
    for (let step = 0; step < cells[axis]; step++) {
      const slab = lowest ? step : cells[axis] - 1 - step;
      const planes = planesOf(slabMask(leaves, axis, slab, signed), axis);
      if (planes) return (first[axis] + slab) * BRICK + 31 - Math.clz32(lowest ? planes & -planes : planes);
    }
    return lowest ? 2 ** 31 - 1 : -(2 ** 31);
  }
  return { min: perAxis((axis) => outermost(axis, true)), max: perAxis((axis) => outermost(axis, false)) };
}

/** The union of the masks of the cells at one place along an axis. */
function slabMask({ cells, slots, active }: Leaves, axis: number, slab: number, signed: boolean): Int32Array {
  const union = new Int32Array(MASK_WORDS);
  const run = [cells[1] * cells[2], cells[2], 1][axis];
  for (let start = slab * run; start < slots.length; start += run * cells[axis]) {
    for (let cell = start; cell < start + run; cell++) {
      const leaf = slots[cell];
      if (leaf === INSIDE_TILE && !signed) return union.fill(-1);
      for (let word = 0; leaf >= 0 && word < MASK_WORDS; word++) union[word] |= active[leaf * MASK_WORDS + word];
    }
  }
  return union;
}

/** A bit for each plane across the axis that has a voxel in the mask. */
function planesOf(mask: Int32Array, axis: number): number {
  return new Uint8Array(mask.buffer).reduce(
    (planes, bits, row) => (bits === 0 ? planes : planes | [1 << (row >> 3), 1 << (row & 7), bits][axis]),
    0,
  );
}

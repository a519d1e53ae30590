import type { Vec3 } from '../core/vector.ts';
import { INSIDE_TILE, OUTSIDE_TILE } from './cells.ts';

export const MASK_BYTES = 64;

/** Inside or outside for every voxel of a grid's cells, as one bit. */
export interface Sides {
  readonly cells: Vec3;
  /** For each cell, a tile or the number of a mask. Cells may share a mask. */
  readonly slots: Int32Array;
  /** In each mask, bit z of byte 8x + y is set inside: the order of a brick's voxels. */
  readonly masks: Uint8Array;
}

export function allOfTile(cells: Vec3, tile: number): Sides {
  return { cells, slots: new Int32Array(cells[0] * cells[1] * cells[2]).fill(tile), masks: new Uint8Array(0) };
}

export function allOutside(cells: Vec3): Sides {
  return allOfTile(cells, OUTSIDE_TILE);
}

/** 1 if this voxel of a cell with this slot is inside, else 0. */
export function sideInCell(masks: Uint8Array, slot: number, voxel: number): number {
  if (slot < 0) return slot === INSIDE_TILE ? 1 : 0;
  return (masks[slot * MASK_BYTES + (voxel >> 3)] >> (voxel & 7)) & 1;
}

/** Returns a function that gives 1 for an inside voxel, and 0 for any other, also beyond the grid. */
export function sideReader({
  cells: [cellsX, cellsY, cellsZ],
  slots,
  masks,
}: Sides): (x: number, y: number, z: number) => number {
  return (x, y, z) => {
    if (x >>> 3 >= cellsX || y >>> 3 >= cellsY || z >>> 3 >= cellsZ) return 0;
    const slot = slots[((x >> 3) * cellsY + (y >> 3)) * cellsZ + (z >> 3)];
    return sideInCell(masks, slot, ((x & 7) << 6) | ((y & 7) << 3) | (z & 7));
  };
}

export function hasInside({ slots }: Sides): boolean {
  for (let cell = 0; cell < slots.length; cell++) if (slots[cell] !== OUTSIDE_TILE) return true;
  return false;
}

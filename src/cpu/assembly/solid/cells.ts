// A sparse store over a grid's 8³ cells: a slot for each cell, and a record for each slot that is no tile.
import { claimBrick, INSIDE_TILE, OUTSIDE_TILE } from '../mesh/slots';

/** As src/cpu/solid/store.ts writes it. */
@unmanaged
export class Store {
  cellsX!: i32;
  cellsY!: i32;
  cellsZ!: i32;
  slots!: usize;
  records!: usize;
  recordBytes!: i32;
  capacity!: i32;
  /** Records that were asked for. Past the capacity, the caller makes room and starts again. */
  claimed!: i32;
}

const CLAIMED = 28;

/** A mask has a u64 for each x, with bit 8y + z for a voxel. */
export const ALL: u64 = u64.MAX_VALUE;
export const FIRST_Z: u64 = u64.MAX_VALUE / 255;
export const LAST_Z: u64 = FIRST_Z << 7;

// @inline
export function storeAt(address: usize): Store {
  return changetype<Store>(address);
}

// @inline
export function holds(cells: Store, x: i32, y: i32, z: i32): bool {
  return <u32>x < <u32>cells.cellsX && <u32>y < <u32>cells.cellsY && <u32>z < <u32>cells.cellsZ;
}

// @inline
export function slotAddress(cells: Store, x: i32, y: i32, z: i32): usize {
  return cells.slots + (((x * cells.cellsY + y) * cells.cellsZ + z) << 2);
}

/** Beyond the grid, all is outside. */
// @inline
export function slotOf(cells: Store, x: i32, y: i32, z: i32): i32 {
  return holds(cells, x, y, z) ? load<i32>(slotAddress(cells, x, y, z)) : OUTSIDE_TILE;
}

// @inline
export function recordOf(cells: Store, slot: i32): usize {
  return cells.records + slot * cells.recordBytes;
}

/** The record of a cell in the grid, which starts as zeros; or 0 when the store is full. Any thread may ask. */
export function claimRecord(cells: Store, x: i32, y: i32, z: i32): usize {
  const address = slotAddress(cells, x, y, z);
  const known = atomic.load<i32>(address);
  if (known >= 0) return recordOf(cells, known);
  const slot = claimBrick(changetype<usize>(cells) + CLAIMED, cells.capacity);
  if (slot < 0) return 0;
  for (let at = 0; at < cells.recordBytes; at += 16) v128.store(recordOf(cells, slot) + at, i32x4.splat(0));
  const earlier = atomic.cmpxchg<i32>(address, known, slot);
  return recordOf(cells, earlier == known ? slot : earlier);
}

/** Sets a voxel's bit in a mask that other threads write too. */
// @inline
export function setBit(mask: usize, x: i32, y: i32, z: i32): void {
  const byte = mask + (((x & 7) << 3) | (y & 7));
  if (!((load<u8>(byte) >> <u8>(z & 7)) & 1)) atomic.or<u8>(byte, (<u8>1) << (<u8>(z & 7)));
}

/** Plane x of the mask at `offset` in a slot's record. A tile's is all or nothing. */
// @inline
export function planeOf(cells: Store, slot: i32, offset: i32, x: i32): u64 {
  return slot >= 0 ? load<u64>(recordOf(cells, slot) + offset + (x << 3)) : slot == INSIDE_TILE ? ALL : 0;
}

// @inline
export function bitAt(cells: Store, offset: i32, x: i32, y: i32, z: i32): bool {
  return (
    ((planeOf(cells, slotOf(cells, x >> 3, y >> 3, z >> 3), offset, x & 7) >> <u64>(((y & 7) << 3) | (z & 7))) & 1) != 0
  );
}

/** A voxel of a store of signed distances, whose tiles hold ± `limit`. */
// @inline
export function distanceAt(band: Store, limit: f32, x: i32, y: i32, z: i32): f32 {
  const slot = slotOf(band, x >> 3, y >> 3, z >> 3);
  if (slot < 0) return slot == INSIDE_TILE ? -limit : limit;
  return load<f32>(recordOf(band, slot) + (((x & 7) << 8) | ((y & 7) << 5) | ((z & 7) << 2)));
}

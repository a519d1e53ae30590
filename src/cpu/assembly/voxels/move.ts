// Copies a distance volume to another window of its lattice, and adds to its values.
import { add, least, most, splat } from '../shared/lanes';
import {
  BRICK_BYTES,
  brickOf,
  cellAt,
  INSIDE_TILE,
  OUTSIDE_TILE,
  settled,
  sizeX,
  sizeY,
  sizeZ,
  slotOf,
  useVolume,
} from './volume';

/**
 * Makes 64 cells of the window, from the cell `64 · (first + chunk)` on, and writes them as `redistanceBlock` does. The window
 * begins at the volume's voxel (left, front, bottom). Values whose size is `known` or more say only which side they are on.
 */
export function moveCells(
  chunk: i32,
  thread: i32,
  volume: usize,
  first: i32,
  left: i32,
  front: i32,
  bottom: i32,
  cellsX: i32,
  cellsY: i32,
  cellsZ: i32,
  known: f32,
  shift: f32,
  limit: f32,
  results: usize,
  output: usize,
  scratch: usize,
): void {
  useVolume(volume);
  const around = scratch + (thread << 7);
  for (let n = 0; n < 64; n++) {
    const cell = 64 * (first + chunk) + n;
    const result = results + ((64 * chunk + n) << 3);
    store<i32>(result, cell < cellsX * cellsY * cellsZ ? cell : -1);
    if (cell >= cellsX * cellsY * cellsZ) continue;
    const x = left + 8 * (cell / (cellsY * cellsZ));
    const y = front + 8 * ((cell / cellsZ) % cellsY);
    const z = bottom + 8 * (cell % cellsZ);
    const tile = slotOf(cellAt(x, y, z));
    let uniform = tile == OUTSIDE_TILE || (tile == INSIDE_TILE && cellAt(x + 7, y + 7, z + 7) >= 0);
    for (let corner = 0; corner < 8; corner++) {
      // The last voxel's cell, by its first voxel, since the grid may end between the two.
      const i = (x + 7 * (corner >> 2)) & ~7;
      const j = (y + 7 * ((corner >> 1) & 1)) & ~7;
      const slot = slotOf(cellAt(i, j, (z + 7 * (corner & 1)) & ~7));
      store<usize>(around + (corner << 2), brickOf(slot));
      if (slot != tile) uniform = false;
    }
    const brick = output + <usize>(64 * chunk + n) * BRICK_BYTES;
    if (!uniform) fillBrick(around, x, y, z, known, shift, limit, brick);
    store<i32>(result, uniform ? tile : settled(brick, limit), 4);
  }
}

function fillBrick(around: usize, x: i32, y: i32, z: i32, known: f32, shift: f32, limit: f32, to: usize): void {
  const pair = around + 64;
  for (let i = x & 7; i < (x & 7) + 8; i++) {
    for (let j = y & 7; j < (y & 7) + 8; j++) {
      const two = around + ((i >> 3) << 4) + ((j >> 3) << 3);
      const row = ((i & 7) << 8) | ((j & 7) << 5);
      v128.store(pair, v128.load(load<usize>(two) + row));
      v128.store(pair, v128.load(load<usize>(two) + row, 16), 16);
      v128.store(pair, v128.load(load<usize>(two, 4) + row), 32);
      v128.store(pair, v128.load(load<usize>(two, 4) + row, 16), 48);
      const length = (x & ~7) + i < sizeX && (y & ~7) + j < sizeY ? sizeZ - z : 0;
      for (let k = 0; k < 8; k += 4, to += 16) {
        const values = v128.load(pair + (((z & 7) + k) << 2));
        const far = v128.or(splat(limit), v128.and(values, i32x4.splat(0x80000000)));
        const near = least(most(add(values, splat(shift)), splat(-limit)), splat(limit));
        const moved = v128.bitselect(near, far, f32x4.lt(f32x4.abs(values), splat(known)));
        v128.store(to, v128.bitselect(moved, splat(limit), i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(length - k))));
      }
    }
  }
}

// What follows a flood: where its solid and its air met in the open, the voxels that are settled there, and the sides that result.
import { beginRecords, endRecords, nextRecord } from '../mesh/records';
import { INSIDE_TILE, OUTSIDE_TILE } from '../mesh/slots';
import { ALL, FIRST_Z, LAST_Z, planeOf, recordOf, slotAddress, slotOf, storeAt } from './cells';
import { clearIn, SOLID } from './flood';

// @inline
function recordMouths(edges: u64, axis: i32, x: i32, y: i32, z: i32): void {
  for (let left = edges; left; left &= left - 1) {
    const at = nextRecord(16);
    if (at) v128.store(at, i32x4(x, y + (<i32>ctz(left) >> 3), z + (<i32>ctz(left) & 7), axis));
  }
}

/** Records x, y, z and the axis of each edge from the solid to the air that crosses no face. A chunk is a layer of cells. */
export function findMouths(chunk: i32, _thread: i32, ranges: usize, output: usize, marks: usize): void {
  if (!beginRecords(chunk, ranges, output, 16)) return;
  const cells = storeAt(marks);
  for (let y = 0; y < cells.cellsY; y++) {
    for (let z = 0; z < cells.cellsZ; z++) {
      const slot = load<i32>(slotAddress(cells, chunk, y, z));
      const nextX = slotOf(cells, chunk + 1, y, z),
        nextY = slotOf(cells, chunk, y + 1, z),
        nextZ = slotOf(cells, chunk, y, z + 1);
      if (slot < 0 && slot == nextX && slot == nextY && slot == nextZ) continue;
      for (let i = 0; i < 8; i++) {
        const here = planeOf(cells, slot, SOLID, i);
        const alongX = here ^ planeOf(cells, i < 7 ? slot : nextX, SOLID, (i + 1) & 7);
        const alongY = here ^ ((here >> 8) | (planeOf(cells, nextY, SOLID, i) << 56));
        const alongZ = here ^ (((here & ~FIRST_Z) >> 1) | ((planeOf(cells, nextZ, SOLID, i) & FIRST_Z) << 7));
        // The grid's own far side is no mouth.
        if (i < 7 || chunk + 1 < cells.cellsX)
          recordMouths(alongX & clearIn(cells, slot, 0, i), 0, (chunk << 3) + i, y << 3, z << 3);
        recordMouths(
          alongY & clearIn(cells, slot, 1, i) & (y + 1 < cells.cellsY ? ALL : ALL >> 8),
          1,
          (chunk << 3) + i,
          y << 3,
          z << 3,
        );
        recordMouths(
          alongZ & clearIn(cells, slot, 2, i) & (z + 1 < cells.cellsZ ? ALL : ~LAST_Z),
          2,
          (chunk << 3) + i,
          y << 3,
          z << 3,
        );
      }
    }
  }
  endRecords(chunk, ranges, output);
}

/** Moves the solid's masks to `masks`, or makes tiles of them, and returns how many it kept. The store is then used up. */
export function collapseCells(marks: usize, masks: usize): i32 {
  const cells = storeAt(marks);
  let count = 0;
  for (let slot = cells.slots; slot < cells.slots + ((cells.cellsX * cells.cellsY * cells.cellsZ) << 2); slot += 4) {
    if (load<i32>(slot) < 0) continue;
    const mask = recordOf(cells, load<i32>(slot)) + SOLID;
    let any: u64 = 0;
    let all = ALL;
    for (let at = 0; at < 64; at += 8) {
      const plane = load<u64>(mask + at);
      store<u64>(masks + (count << 6) + at, plane);
      any |= plane;
      all &= plane;
    }
    store<i32>(slot, !any ? OUTSIDE_TILE : all == ALL ? INSIDE_TILE : count++);
  }
  return count;
}

/** Gives the voxels of the cubes, `side` across, the sides that their margins say. A margin of NaN says nothing. */
export function settleCubes(cubes: usize, first: i32, count: i32, side: i32, margins: usize, marks: usize): void {
  const cells = storeAt(marks);
  const shift = ctz(side);
  for (let cube = first; cube < count; cube++) {
    const x = load<i32>(cubes + cube * 12),
      y = load<i32>(cubes + cube * 12, 4),
      z = load<i32>(cubes + cube * 12, 8);
    const slot = slotOf(cells, x >> 3, y >> 3, z >> 3);
    for (let n = 0; n < 1 << (3 * shift) && slot >= 0; n++) {
      const margin = load<f32>(margins + (((cube << (3 * shift)) + n) << 2));
      if (isNaN(margin)) continue;
      const byte =
        recordOf(cells, slot) + SOLID + (((x & 7) + (n >> (2 * shift))) << 3) + (y & 7) + ((n >> shift) & (side - 1));
      const bit = 1 << ((z & 7) + (n & (side - 1)));
      store<u8>(byte, margin < 0 ? load<u8>(byte) | bit : load<u8>(byte) & ~bit);
    }
  }
}

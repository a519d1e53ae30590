import { INSIDE_TILE } from '../mesh/slots';
import { slotAddress, slotOf, Store, storeAt } from './cells';

// @inline
function isAcrossInside(sides: Store, x: i32, y: i32, z: i32): bool {
  for (let i = x - 1; i <= x + 1; i++)
    for (let j = y - 1; j <= y + 1; j++) if (slotOf(sides, i, j, z) != INSIDE_TILE) return false;
  return true;
}

/**
 * Gives the inside tile to the cells of a band that need no distances: those in the margins, and those with only solid around
 * them. A chunk is a layer of cells.
 */
export function passOver(
  chunk: i32,
  _thread: i32,
  sides: usize,
  lowX: i32,
  lowY: i32,
  lowZ: i32,
  highX: i32,
  highY: i32,
  highZ: i32,
  slots: usize,
): void {
  const cells = storeAt(sides);
  for (let y = 0; y < cells.cellsY; y++) {
    const column = slotAddress(cells, chunk, y, 0);
    const inMargin = chunk < lowX || y < lowY || chunk >= cells.cellsX - highX || y >= cells.cellsY - highY;
    const own = slots + (column - cells.slots);
    for (let z = 0, run = 0; z < cells.cellsZ; z++) {
      if (inMargin || z < lowZ || z >= cells.cellsZ - highZ) store<i32>(own + (z << 2), INSIDE_TILE);
      run = load<i32>(column + (z << 2)) == INSIDE_TILE && isAcrossInside(cells, chunk, y, z) ? run + 1 : 0;
      if (run >= 3) store<i32>(own + ((z - 1) << 2), INSIDE_TILE);
    }
  }
}

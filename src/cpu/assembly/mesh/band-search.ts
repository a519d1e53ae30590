// A wide band of squared distances: a search for each 2 × 2 × 2 voxels. The tree is in voxels.
import { least, splat } from '../shared/lanes';
import { newBrick } from './band';
import { OUTSIDE_TILE } from './slots';
import { CUBE_SCRATCH, FIRST_LEAF, searchCube } from './cube-search';

/** No voxel of a cell is further than this from the nearest centre of its eighths. */
const EIGHTH: f32 = 2.6;

/** Winds through the cubes of a cell, so that each lies beside the one before it, whose nearest leaf is its hint. */
function fillBrick(
  scratch: usize,
  tree: usize,
  firstHint: u32,
  voxels: usize,
  x0: i32,
  y0: i32,
  z0: i32,
  sizeX: i32,
  sizeY: i32,
  sizeZ: i32,
  reach: f32,
): u32 {
  let hint = firstHint;
  for (let n = 0; n < 64; n++) {
    const z = (n >> 4) << 1;
    const y = (((n >> 2) & 3) ^ (n & 16 ? 3 : 0)) << 1;
    const x = ((n & 3) ^ (n & 4 ? 3 : 0)) << 1;
    if (x0 + x >= sizeX || y0 + y >= sizeY || z0 + z >= sizeZ) continue;
    hint = searchCube(scratch, tree, hint, <f32>(x0 + x), <f32>(y0 + y), <f32>(z0 + z), 1, reach);
    const at = voxels + (x << 8) + (y << 5) + (z << 2);
    store<u64>(at, load<u64>(scratch));
    store<u64>(at, load<u64>(scratch, 8), 32);
    store<u64>(at, load<u64>(scratch, 16), 256);
    store<u64>(at, load<u64>(scratch, 24), 288);
  }
  return hint;
}

/** A chunk is a column of cells. A cell that has its brick is done, and one whose slot is the inside tile is passed over. */
export function searchBand(
  chunk: i32,
  thread: i32,
  sizeX: i32,
  sizeY: i32,
  sizeZ: i32,
  tree: usize,
  reach: f32,
  scratches: usize,
  slots: usize,
  bricks: usize,
  counter: usize,
  capacity: i32,
): void {
  const column = chunk;
  const scratch = scratches + thread * CUBE_SCRATCH;
  const cellsZ = (sizeZ + 7) >> 3;
  const x = (column / ((sizeY + 7) >> 3)) << 3;
  const y = (column % ((sizeY + 7) >> 3)) << 3;
  const near = reach + EIGHTH;
  const everywhere = reach > <f32>max(max(sizeX, sizeY), sizeZ);
  let hint = load<u32>(tree, FIRST_LEAF);
  for (let cell = 0; cell < cellsZ; cell++) {
    const slot = slots + ((column * cellsZ + cell) << 2);
    if (load<i32>(slot) != OUTSIDE_TILE) continue;
    if (!everywhere) {
      hint = searchCube(scratch, tree, hint, <f32>x + 1.5, <f32>y + 1.5, <f32>(cell << 3) + 1.5, 4, near);
      if (!v128.any_true(f32x4.lt(least(v128.load(scratch), v128.load(scratch, 16)), splat(near * near)))) continue;
    }
    const brick = newBrick(slot, bricks, counter, capacity, reach * reach);
    if (brick < 0) return;
    hint = fillBrick(scratch, tree, hint, bricks + (brick << 11), x, y, cell << 3, sizeX, sizeY, sizeZ, reach);
  }
}

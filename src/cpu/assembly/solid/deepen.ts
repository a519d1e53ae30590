// Inside, the nearest face gives the depth unless it is buried. A buried face shows as a valley, which no distance has.
// Voxels there rise to what their neighbours imply (the upwind solution of |∇d| = 1), and all others stay exact.
import { INSIDE_TILE } from '../mesh/slots';
import { add, least, most, mul, splat, sub } from '../shared/lanes';
import { distanceAt, holds, recordOf, slotAddress, slotOf, Store, storeAt } from './cells';

/** A thread's scratch is a cell's signed distances with one layer around them: 10 × 10 rows of 16, from the fourth on. */
const ROW = 64;
const PLANE = 10 * ROW;
const FIRST = PLANE + ROW + 16;
const SCRATCH = 10 * PLANE;

/** In voxels. Smaller changes are not worth another round. */
const SETTLED: f32 = 0.004;

/** Bits of a cell's state. */
const WAITING = 1;
const RAISED = 2;

// @inline
function brickOf(band: Store, slot: i32, tiles: usize): usize {
  return slot >= 0 ? recordOf(band, slot) : slot == INSIDE_TILE ? tiles + 2048 : tiles;
}

// @inline
function copyRow(from: usize, to: usize): void {
  v128.store(to, v128.load(from));
  v128.store(to, v128.load(from, 16), 16);
}

function gather(scratch: usize, band: Store, tiles: usize, x: i32, y: i32, z: i32): void {
  const own = brickOf(band, slotOf(band, x, y, z), tiles);
  const lowX = brickOf(band, slotOf(band, x - 1, y, z), tiles),
    highX = brickOf(band, slotOf(band, x + 1, y, z), tiles);
  const lowY = brickOf(band, slotOf(band, x, y - 1, z), tiles),
    highY = brickOf(band, slotOf(band, x, y + 1, z), tiles);
  const lowZ = brickOf(band, slotOf(band, x, y, z - 1), tiles),
    highZ = brickOf(band, slotOf(band, x, y, z + 1), tiles);
  const first = scratch + FIRST;
  for (let i = 0; i < 8; i++) {
    for (let j = 0; j < 8; j++) {
      const row = (i << 8) | (j << 5);
      const to = first + i * PLANE + j * ROW;
      copyRow(own + row, to);
      store<f32>(to - 4, load<f32>(lowZ + row, 28));
      store<f32>(to, load<f32>(highZ + row), 32);
    }
    copyRow(lowX + (7 << 8) + (i << 5), first - PLANE + i * ROW);
    copyRow(highX + (i << 5), first + 8 * PLANE + i * ROW);
    copyRow(lowY + (i << 8) + (7 << 5), first + i * PLANE - ROW);
    copyRow(highY + (i << 8), first + i * PLANE + 8 * ROW);
  }
}

// @inline
function squaredRise(to: v128, from: v128): v128 {
  const rise = most(sub(to, from), splat(0));
  return mul(rise, rise);
}

/** The depth whose rises over these three depths, one for each axis, have squares that add up to 1. */
// @inline
function upwind(x: v128, y: v128, z: v128): v128 {
  const a = least(least(x, y), z);
  const c = most(most(x, y), z);
  const b = most(least(x, y), least(most(x, y), z));
  const ab = mul(sub(a, b), sub(a, b));
  const one = add(a, splat(1));
  const two = mul(add(add(a, b), f32x4.sqrt(most(sub(splat(2), ab), splat(0)))), splat(0.5));
  const spread = add(ab, add(mul(sub(a, c), sub(a, c)), mul(sub(b, c), sub(b, c))));
  const three = mul(add(add(add(a, b), c), f32x4.sqrt(most(sub(splat(3), spread), splat(0)))), splat(1.0 / 3));
  return v128.bitselect(one, v128.bitselect(two, three, f32x4.le(two, c)), f32x4.le(one, b));
}

function touchesOutside(band: Store, x: i32, y: i32, z: i32): bool {
  for (let n = 0; n < 27; n++)
    if (distanceAt(band, 1, x + n / 9 - 1, y + ((n / 3) % 3) - 1, z + (n % 3) - 1) >= 0) return true;
  return false;
}

// @inline
function lanesOf(bits: i32): v128 {
  return i32x4.ne(v128.and(i32x4.splat(bits), i32x4(1, 2, 4, 8)), i32x4.splat(0));
}

/** One pass over a cell, forward or backward. Returns a bit for each side of the cell where something rose, and 64 if anything did. */
function sweep(
  scratch: usize,
  band: Store,
  raised: usize,
  x: i32,
  y: i32,
  z: i32,
  backward: i32,
  limit: f32,
  slack: f32,
  slit: f32,
  layered: bool,
): i32 {
  let changed = 0;
  for (let n = 0; n < 128; n++) {
    const run = n ^ backward;
    const at = scratch + FIRST + (run >> 4) * PLANE + ((run >> 1) & 7) * ROW + ((run & 1) << 4);
    const value = v128.load(at);
    const inBand = v128.and(f32x4.lt(value, splat(slit)), f32x4.gt(value, splat(-limit)));
    if (!v128.any_true(inBand)) continue;
    const alongX = f32x4.neg(most(v128.load(at - PLANE), v128.load(at, PLANE)));
    const alongY = f32x4.neg(most(v128.load(at - ROW), v128.load(at, ROW)));
    const alongZ = f32x4.neg(most(v128.load(at - 4), v128.load(at, 4)));
    const before = <i32>load<u8>(raised + run);
    const goal = sub(v128.bitselect(splat(SETTLED), splat(slack), lanesOf(before)), value);
    const short = f32x4.lt(
      add(add(squaredRise(goal, alongX), squaredRise(goal, alongY)), squaredRise(goal, alongZ)),
      splat(1),
    );
    const inside = f32x4.lt(value, splat(0));
    // A voxel in the slit between two parts that meet within rounding joins them.
    const between = v128.andnot(f32x4.gt(most(most(alongX, alongY), alongZ), splat(0.3)), inside);
    let rising = i32x4.bitmask(v128.and(inBand, v128.or(v128.and(short, inside), between)));
    if (!rising) continue;
    // At a concave edge the six neighbours may all be deeper, though the depth is right. One piece has few buried faces, so it is given the doubt.
    for (let left = layered ? 0 : rising & ~before & i32x4.bitmask(inside); left; left &= left - 1) {
      if (
        touchesOutside(
          band,
          (x << 3) + (run >> 4),
          (y << 3) + ((run >> 1) & 7),
          (z << 3) + ((run & 1) << 2) + ctz(left),
        )
      )
        rising ^= left & -left;
    }
    if (!rising) continue;
    const depth = most(least(upwind(alongX, alongY, alongZ), splat(limit)), splat(1e-6));
    v128.store(at, v128.bitselect(f32x4.neg(depth), value, lanesOf(rising)));
    store<u8>(raised + run, before | rising);
    changed |=
      64 |
      <i32>(run < 16) |
      ((<i32>(run >= 112)) << 1) |
      ((<i32>((run & 14) == 0)) << 2) |
      ((<i32>((run & 14) == 14)) << 3);
    changed |= run & 1 ? (rising & 8) << 2 : (rising & 1) << 4;
  }
  return changed;
}

/**
 * Settles the waiting cells of one colour of a chessboard, and makes their neighbours wait where they changed. A chunk is a
 * layer of cells. `states` has a byte for each cell, `raised` 128 for each brick, and `tiles` a brick for each tile.
 * A voxel first rises when it is `slack` short. `busy` becomes 1 if any cell is left waiting.
 */
export function deepenCells(
  chunk: i32,
  thread: i32,
  distances: usize,
  colour: i32,
  states: usize,
  raised: usize,
  tiles: usize,
  scratches: usize,
  limit: f32,
  slack: f32,
  slit: f32,
  layered: bool,
  busy: usize,
): void {
  const band = storeAt(distances);
  const scratch = scratches + thread * SCRATCH;
  for (let y = 0; y < band.cellsY; y++) {
    for (let z = (chunk + y + colour) & 1; z < band.cellsZ; z += 2) {
      const state = states + (chunk * band.cellsY + y) * band.cellsZ + z;
      if (!(load<u8>(state) & WAITING)) continue;
      store<u8>(state, load<u8>(state) & RAISED);
      const slot = load<i32>(slotAddress(band, chunk, y, z));
      if (slot < 0) continue;
      gather(scratch, band, tiles, chunk, y, z);
      let changed = 0;
      for (let round = 0, more = 1; more; round++) {
        more = sweep(
          scratch,
          band,
          raised + (slot << 7),
          chunk,
          y,
          z,
          round & 1 ? 127 : 0,
          limit,
          slack,
          slit,
          layered,
        );
        changed |= more;
      }
      if (!changed) continue;
      store<u8>(state, RAISED);
      for (let row = 0; row < 64; row++)
        copyRow(scratch + FIRST + (row >> 3) * PLANE + (row & 7) * ROW, recordOf(band, slot) + (row << 5));
      for (let side = 0; side < 6; side++) {
        const step = side & 1 ? 1 : -1;
        const i = chunk + (side < 2 ? step : 0),
          j = y + (side >> 1 == 1 ? step : 0),
          k = z + (side >= 4 ? step : 0);
        if (!((changed >> side) & 1) || !holds(band, i, j, k)) continue;
        const neighbour = states + (i * band.cellsY + j) * band.cellsZ + k;
        store<u8>(neighbour, load<u8>(neighbour) | WAITING);
        store<i32>(busy, 1);
      }
    }
  }
}

// Carries the sides of a coarse grid to a finer one. Every `factor`th voxel is a node of the coarse grid and has its side,
// and from those the solid and the air spread at equal speed along the edges that cross no face.
import { INSIDE_TILE, OUTSIDE_TILE } from '../mesh/slots';
import { ALL, bitAt, claimRecord, FIRST_Z, LAST_Z, recordOf, slotAddress, slotOf, Store, storeAt } from './cells';
import { DOWNWARD } from './marks';

/** A record has six masks of marks, and then these two. */
export const SOLID = 384;
const AIR = 448;

/** A pocket that no node reaches is air when it sees this many times more fronts than backs. */
const FRONTS_PER_BACK = 3;

/** The edges of plane x along an axis that cross no face. */
// @inline
function clearOf(record: usize, axis: i32, x: i32): u64 {
  const at = record + (axis << 6) + (x << 3);
  return ~(load<u64>(at) | load<u64>(at, DOWNWARD));
}

// @inline
export function clearIn(cells: Store, slot: i32, axis: i32, x: i32): u64 {
  return slot < 0 ? ALL : clearOf(recordOf(cells, slot), axis, x);
}

// @inline
function besideIn(plane: u64, clearY: u64, clearZ: u64): u64 {
  return ((plane & clearZ) << 1) | ((plane >> 1) & clearZ) | ((plane & clearY) << 8) | ((plane >> 8) & clearY);
}

/** Spreads the masks at `first` and `second` of a record over the voxels that neither has, for at most `steps` steps. */
function race(record: usize, first: usize, second: usize, steps: i32): void {
  for (let step = 0; step < steps; step++) {
    let gained: u64 = 0;
    let left: u64 = 0;
    let fromFirst: u64 = 0;
    let fromSecond: u64 = 0;
    for (let x = 0; x < 8; x++) {
      const one = load<u64>(first + (x << 3));
      const other = load<u64>(second + (x << 3));
      const free = ~(one | other);
      const clearX = x < 7 ? clearOf(record, 0, x) : 0;
      if (free) {
        const clearY = clearOf(record, 1, x);
        const clearZ = clearOf(record, 2, x) & ~LAST_Z;
        const toOne = free & (besideIn(one, clearY, clearZ) | fromFirst | (load<u64>(first + (x << 3), 8) & clearX));
        const toOther =
          free & ~toOne & (besideIn(other, clearY, clearZ) | fromSecond | (load<u64>(second + (x << 3), 8) & clearX));
        store<u64>(first + (x << 3), one | toOne);
        store<u64>(second + (x << 3), other | toOther);
        gained |= toOne | toOther;
        left |= free & ~(toOne | toOther);
      }
      fromFirst = one & clearX;
      fromSecond = other & clearX;
    }
    if (!gained || !left) return;
  }
}

/** A tile if all of the coarse nodes in and on a cell are of one side, and else 0. (x, y, z) is the first of them. */
// @inline
function tileOfNodes(coarse: Store, x: i32, y: i32, z: i32, last: i32): i32 {
  const slot = slotOf(coarse, x >> 3, y >> 3, z >> 3);
  let alike = slot < 0;
  const steps = ((((x & 7) + last) >> 3) << 2) | ((((y & 7) + last) >> 3) << 1) | (((z & 7) + last) >> 3);
  for (let step = steps; step && alike; step = (step - 1) & steps)
    alike = slot == slotOf(coarse, (x >> 3) + (step >> 2), (y >> 3) + ((step >> 1) & 1), (z >> 3) + (step & 1));
  return alike ? slot : tileOfEach(coarse, x, y, z, last);
}

function tileOfEach(coarse: Store, x: i32, y: i32, z: i32, last: i32): i32 {
  const side = bitAt(coarse, 0, x, y, z);
  for (let i = 0; i <= last; i++)
    for (let j = 0; j <= last; j++)
      for (let k = 0; k <= last; k++) if (bitAt(coarse, 0, x + i, y + j, z + k) != side) return 0;
  return side ? INSIDE_TILE : OUTSIDE_TILE;
}

function seed(record: usize, coarse: Store, x: i32, y: i32, z: i32, factor: i32): void {
  const last = 8 / factor;
  for (let i = 0; i <= last; i++) {
    for (let j = 0; j <= last; j++) {
      for (let k = 0; k <= last; k++) {
        const beyond = <i32>(i == last) + <i32>(j == last) + <i32>(k == last);
        if (beyond > (factor == 1 ? 0 : 1)) continue;
        const plane = min(i * factor, 7);
        const bit = (<u64>1) << (<u64>((min(j * factor, 7) << 3) | min(k * factor, 7)));
        // A node of the next cell seeds the voxel before it, so that no side has a head start.
        if (beyond && !(clearOf(record, i == last ? 0 : j == last ? 1 : 2, plane) & bit)) continue;
        const at = record + (bitAt(coarse, 0, x + i, y + j, z + k) ? SOLID : AIR) + (plane << 3);
        store<u64>(at, load<u64>(at) | bit);
      }
    }
  }
}

/** A chunk is a layer of cells. The grid's first voxel is the coarse grid's (firstX, firstY, firstZ). */
export function seedCells(
  chunk: i32,
  _thread: i32,
  marks: usize,
  parent: usize,
  factor: i32,
  firstX: i32,
  firstY: i32,
  firstZ: i32,
): void {
  const cells = storeAt(marks);
  const nodes = 8 / factor;
  for (let y = 0; y < cells.cellsY; y++) {
    for (let z = 0; z < cells.cellsZ; z++) {
      const slot = slotAddress(cells, chunk, y, z);
      const tile =
        load<i32>(slot) >= 0
          ? 0
          : tileOfNodes(storeAt(parent), firstX + chunk * nodes, firstY + y * nodes, firstZ + z * nodes, nodes);
      if (tile) {
        store<i32>(slot, tile);
        continue;
      }
      const record = claimRecord(cells, chunk, y, z);
      if (!record) return;
      seed(record, storeAt(parent), firstX + chunk * nodes, firstY + y * nodes, firstZ + z * nodes, factor);
      // As far as a coarse cube's middle. What lies further is left to the nodes of other cells too.
      race(record, record + SOLID, record + AIR, (3 * factor) >> 1);
    }
  }
}

// @inline
function sideOf(cells: Store, slot: i32, side: i32, x: i32): u64 {
  return slot >= 0
    ? load<u64>(recordOf(cells, slot) + side + (x << 3))
    : (slot == INSIDE_TILE) == (side == SOLID)
      ? ALL
      : 0;
}

/** Gives one side the free voxels that it reaches from the six neighbouring cells. */
function takeIn(cells: Store, record: usize, x: i32, y: i32, z: i32, side: i32): void {
  const lowX = slotOf(cells, x - 1, y, z),
    highX = slotOf(cells, x + 1, y, z);
  const lowY = slotOf(cells, x, y - 1, z),
    highY = slotOf(cells, x, y + 1, z);
  const lowZ = slotOf(cells, x, y, z - 1),
    highZ = slotOf(cells, x, y, z + 1);
  for (let i = 0; i < 8; i++) {
    const free = ~(load<u64>(record + (i << 3), SOLID) | load<u64>(record + (i << 3), AIR));
    if (!free) continue;
    let reached = (sideOf(cells, lowY, side, i) & clearIn(cells, lowY, 1, i)) >> 56;
    reached |= (sideOf(cells, highY, side, i) << 56) & clearOf(record, 1, i);
    reached |= (sideOf(cells, lowZ, side, i) & clearIn(cells, lowZ, 2, i) & LAST_Z) >> 7;
    reached |= ((sideOf(cells, highZ, side, i) & FIRST_Z) << 7) & clearOf(record, 2, i);
    if (i == 0) reached |= sideOf(cells, lowX, side, 7) & clearIn(cells, lowX, 0, 7);
    if (i == 7) reached |= sideOf(cells, highX, side, 0) & clearOf(record, 0, 7);
    store<u64>(record + side + (i << 3), load<u64>(record + side + (i << 3)) | (reached & free));
  }
}

/** Backs less fronts, weighed, that a pocket sees along the edges that its cell has. `low` and `high` are its voxels at their two ends. */
// @inline
function leaningOf(record: usize, axis: i32, x: i32, low: u64, high: u64): i32 {
  const up = load<u64>(record + (axis << 6) + (x << 3));
  const down = load<u64>(record + (axis << 6) + (x << 3), DOWNWARD);
  const backs = popcnt(low & up & ~down) + popcnt(high & down & ~up);
  const fronts = popcnt(low & down & ~up) + popcnt(high & up & ~down);
  return FRONTS_PER_BACK * <i32>backs - <i32>fronts;
}

/** Decides the pockets that no node reaches, such as the inside of a thin wall. `scratch` has room for two masks. */
function settlePockets(record: usize, scratch: usize, buried: bool): void {
  for (let x = 0; x < 8;) {
    const free = ~(load<u64>(record + (x << 3), SOLID) | load<u64>(record + (x << 3), AIR));
    if (!free) {
      x++;
      continue;
    }
    for (let at = 0; at < 128; at += 16) v128.store(scratch + at, i32x4.splat(0));
    store<u64>(scratch + (x << 3), free & (0 - free));
    race(record, scratch, scratch + 64, 512);
    let leaning = 0;
    for (let i = 0; i < 8; i++) {
      const pocket = load<u64>(scratch + (i << 3));
      leaning += leaningOf(record, 0, i, pocket, load<u64>(scratch + (i << 3), 8));
      leaning +=
        leaningOf(record, 1, i, pocket, pocket >> 8) + leaningOf(record, 2, i, pocket, (pocket >> 1) & ~LAST_Z);
    }
    const side = record + (buried || leaning > 0 ? SOLID : AIR);
    for (let at = 0; at < 64; at += 16) v128.store(side + at, v128.or(v128.load(side + at), v128.load(scratch + at)));
  }
}

/**
 * Goes on with the cells of one colour of a chessboard, so that none is read while it is written. A chunk is a layer.
 * With `parent`, as in `seedCells`, it leaves no voxel of those cells free.
 */
export function floodCells(
  chunk: i32,
  thread: i32,
  marks: usize,
  colour: i32,
  scratches: usize,
  parent: usize,
  factor: i32,
  firstX: i32,
  firstY: i32,
  firstZ: i32,
): void {
  const cells = storeAt(marks);
  const nodes = 8 / factor;
  for (let y = 0; y < cells.cellsY; y++) {
    for (let z = (chunk + y + colour) & 1; z < cells.cellsZ; z += 2) {
      const slot = load<i32>(slotAddress(cells, chunk, y, z));
      if (slot < 0) continue;
      const record = recordOf(cells, slot);
      let taken = ALL;
      for (let at = record; at < record + 64; at += 8) taken &= load<u64>(at, SOLID) | load<u64>(at, AIR);
      if (taken == ALL) continue;
      takeIn(cells, record, chunk, y, z, SOLID);
      takeIn(cells, record, chunk, y, z, AIR);
      race(record, record + SOLID, record + AIR, 512);
      if (!parent) continue;
      const tile = tileOfNodes(storeAt(parent), firstX + chunk * nodes, firstY + y * nodes, firstZ + z * nodes, nodes);
      settlePockets(record, scratches + (thread << 8), tile == INSIDE_TILE);
    }
  }
}

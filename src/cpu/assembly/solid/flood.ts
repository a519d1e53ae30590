// Carries the sides of a coarse grid to a finer one. Every `factor`th voxel is a node of the coarse grid and has its side,
// and from those the solid and the air spread at equal speed along the edges that cross no face.
import { beginRecords, endRecords, nextRecord } from '../mesh/records';
import { INSIDE_TILE, OUTSIDE_TILE } from '../mesh/slots';
import {
  ALL,
  bitAt,
  claimRecord,
  FIRST_Z,
  LAST_Z,
  planeOf,
  recordOf,
  slotAddress,
  slotOf,
  Store,
  storeAt,
} from './cells';
import { DOWNWARD } from './marks';

/** A record has six masks of marks, and then these two. */
const SOLID = 384;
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
function clearIn(cells: Store, slot: i32, axis: i32, x: i32): u64 {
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

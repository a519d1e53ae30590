// What is taken out of a finished band of signed distances in voxels.
import { beginRecords, endRecords, nextRecord } from '../mesh/records';
import { INSIDE_TILE, OUTSIDE_TILE } from '../mesh/slots';
import { least, most, mul, splat } from '../shared/lanes';
import { distanceAt, holds, recordOf, slotAddress, slotOf, Store, storeAt } from './cells';

const CHUNK = 64;

// @inline
function rowOf(band: Store, slot: i32, tiles: usize, row: i32): usize {
  return (slot >= 0 ? recordOf(band, slot) : slot == INSIDE_TILE ? tiles + 2048 : tiles) + row;
}

/**
 * Gives one layer of a window's cells their tiles. The others overlap a brick of the band, and their numbers join the `count` in
 * `wanted`. Returns how many that makes. The window begins at the band's voxel (firstX, firstY, firstZ).
 */
export function listCells(
  distances: usize,
  window: usize,
  firstX: i32,
  firstY: i32,
  firstZ: i32,
  layer: i32,
  wanted: usize,
  count: i32,
): i32 {
  const band = storeAt(distances),
    cells = storeAt(window);
  // A window that is not aligned with the band overlaps two of its cells along that axis.
  const steps = (firstX & 7 ? 4 : 0) | (firstY & 7 ? 2 : 0) | (firstZ & 7 ? 1 : 0);
  const i = (firstX >> 3) + layer;
  let listed = count;
  for (let y = 0; y < cells.cellsY; y++) {
    for (let z = 0; z < cells.cellsZ; z++) {
      const j = (firstY >> 3) + y,
        k = (firstZ >> 3) + z;
      let tile = slotOf(band, i, j, k);
      for (let step = steps; step && tile < 0; step = (step - 1) & steps)
        if (slotOf(band, i + (step >> 2), j + ((step >> 1) & 1), k + (step & 1)) != tile) tile = 0;
      const slot = slotAddress(cells, layer, y, z);
      store<i32>(slot, tile);
      if (tile >= 0) store<u32>(wanted + (listed++ << 2), (slot - cells.slots) >> 2);
    }
  }
  return listed;
}

/**
 * Writes the listed cells to `bricks`, clamped to `width` and scaled, and gives each its slot: its place in the list, or the tile
 * that it amounts to. Without `bricks`, the band's own are overwritten and keep their numbers. `tiles` has a brick for each tile.
 */
export function cropBricks(
  chunk: i32,
  thread: i32,
  distances: usize,
  tiles: usize,
  window: usize,
  firstX: i32,
  firstY: i32,
  firstZ: i32,
  wanted: usize,
  count: i32,
  width: f32,
  scale: f32,
  limit: f32,
  bricks: usize,
  scratches: usize,
): void {
  const band = storeAt(distances);
  const cells = storeAt(window);
  const scratch = scratches + (thread << 6);
  for (let n = chunk * CHUNK; n < min((chunk + 1) * CHUNK, count); n++) {
    const cell = load<i32>(wanted + (n << 2));
    const x = firstX + ((cell / (cells.cellsY * cells.cellsZ)) << 3),
      y = firstY + (((cell / cells.cellsZ) % cells.cellsY) << 3),
      z = firstZ + ((cell % cells.cellsZ) << 3);
    const slot = cells.slots + (cell << 2);
    const number = bricks ? n : load<i32>(slot);
    const brick = bricks ? bricks + (n << 11) : recordOf(band, number);
    let low = splat(Infinity);
    let high = splat(-Infinity);
    let lower = 0,
      upper = 0;
    for (let row = 0; row < 64; row++) {
      const i = x + (row >> 3),
        j = y + (row & 7);
      if (!(row & 7) || !(j & 7)) {
        lower = slotOf(band, i >> 3, j >> 3, z >> 3);
        upper = slotOf(band, i >> 3, j >> 3, (z >> 3) + 1);
      }
      let from = rowOf(band, lower, tiles, ((i & 7) << 8) | ((j & 7) << 5));
      if (z & 7) {
        const next = rowOf(band, upper, tiles, ((i & 7) << 8) | ((j & 7) << 5));
        v128.store(scratch, v128.load(from));
        v128.store(scratch, v128.load(from, 16), 16);
        v128.store(scratch, v128.load(next), 32);
        v128.store(scratch, v128.load(next, 16), 48);
        from = scratch + ((z & 7) << 2);
      }
      for (let half = 0; half < 32; half += 16) {
        const voxels = v128.load(from + half);
        const size = f32x4.abs(voxels);
        const scaled = v128.bitselect(
          least(mul(size, splat(scale)), splat(limit)),
          splat(limit),
          f32x4.lt(size, splat(width)),
        );
        v128.store(brick + (row << 5) + half, v128.or(scaled, v128.and(f32x4.lt(voxels, splat(0)), splat(-0.0))));
        low = least(low, voxels);
        high = most(high, voxels);
      }
    }
    const outside = i32x4.all_true(f32x4.ge(low, splat(width)));
    store<i32>(slot, outside ? OUTSIDE_TILE : i32x4.all_true(f32x4.le(high, splat(-width))) ? INSIDE_TILE : number);
  }
}

/** Moves the last bricks into the places of those that no listed cell has, and returns how many there are. `used` has a zero for each. */
export function closeGaps(window: usize, wanted: usize, count: i32, bricks: usize, used: usize): i32 {
  const slots = storeAt(window).slots;
  const end = wanted + (count << 2);
  let kept = 0;
  for (let at = wanted; at < end; at += 4) {
    const brick = load<i32>(slots + (load<i32>(at) << 2));
    if (brick < 0) continue;
    store<u8>(used + brick, 1);
    kept++;
  }
  for (let at = wanted, gap = 0; at < end; at += 4) {
    const slot = slots + (load<i32>(at) << 2);
    if (load<i32>(slot) < kept) continue;
    while (load<u8>(used + gap)) gap++;
    copyBrick(bricks + (load<i32>(slot) << 11), bricks + (gap << 11));
    store<i32>(slot, gap++);
  }
  return kept;
}

function copyBrick(from: usize, to: usize): void {
  for (let at = 0; at < 2048; at += 16) v128.store(to + at, v128.load(from + at));
}

/** Records x, y and z of each place where the surface crosses an edge, and the direction in which the distance rises there. A chunk is a layer of cells. */
export function findCrossings(
  chunk: i32,
  _thread: i32,
  ranges: usize,
  output: usize,
  distances: usize,
  limit: f32,
): void {
  if (!beginRecords(chunk, ranges, output, 24)) return;
  const band = storeAt(distances);
  for (let cell = 0; cell < band.cellsY * band.cellsZ; cell++) {
    const slot = load<i32>(slotAddress(band, chunk, 0, cell));
    if (slot < 0) continue;
    for (let voxel = 0; voxel < 512; voxel++) {
      const here = load<f32>(recordOf(band, slot) + (voxel << 2));
      if (abs(here) > 1.3) continue;
      const x = (chunk << 3) + (voxel >> 6),
        y = ((cell / band.cellsZ) << 3) + ((voxel >> 3) & 7),
        z = ((cell % band.cellsZ) << 3) + (voxel & 7);
      for (let axis = 0; axis < 3; axis++) {
        const i = x + <i32>(axis == 0),
          j = y + <i32>(axis == 1),
          k = z + <i32>(axis == 2);
        const next = distanceAt(band, limit, i, j, k);
        if (here < 0 == next < 0 || !holds(band, i >> 3, j >> 3, k >> 3)) continue;
        const at = nextRecord(24);
        if (!at) continue;
        const share = here / (here - next);
        store<f32>(at, <f32>x + <f32>(i - x) * share);
        store<f32>(at, <f32>y + <f32>(j - y) * share, 4);
        store<f32>(at, <f32>z + <f32>(k - z) * share, 8);
        // Outside, where a thin wall's ridge does not flatten it.
        if (here < 0) storeSlope(at + 12, band, limit, i, j, k);
        else storeSlope(at + 12, band, limit, x, y, z);
      }
    }
  }
  endRecords(chunk, ranges, output);
}

function storeSlope(at: usize, band: Store, limit: f32, x: i32, y: i32, z: i32): void {
  const alongX = distanceAt(band, limit, x + 1, y, z) - distanceAt(band, limit, x - 1, y, z);
  const alongY = distanceAt(band, limit, x, y + 1, z) - distanceAt(band, limit, x, y - 1, z);
  const alongZ = distanceAt(band, limit, x, y, z + 1) - distanceAt(band, limit, x, y, z - 1);
  const scale: f32 = 1 / sqrt<f32>(alongX * alongX + alongY * alongY + alongZ * alongZ + 1e-12);
  store<f32>(at, alongX * scale);
  store<f32>(at, alongY * scale, 4);
  store<f32>(at, alongZ * scale, 8);
}

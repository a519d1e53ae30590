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
 * Writes a brick for each x, y and z in `firsts`, which is its lowest voxel in the band, clamped to `width` and scaled.
 * `verdicts` gets the tile that each amounts to, or 0. `tiles` has a brick for each tile. A chunk is 64 bricks.
 */
export function cropBricks(
  chunk: i32,
  thread: i32,
  distances: usize,
  tiles: usize,
  firsts: usize,
  count: i32,
  width: f32,
  scale: f32,
  limit: f32,
  bricks: usize,
  verdicts: usize,
  scratches: usize,
): void {
  const band = storeAt(distances);
  const scratch = scratches + (thread << 6);
  for (let n = chunk * CHUNK; n < min((chunk + 1) * CHUNK, count); n++) {
    const x = load<i32>(firsts + n * 12),
      y = load<i32>(firsts + n * 12, 4),
      z = load<i32>(firsts + n * 12, 8);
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
        v128.store(
          bricks + (n << 11) + (row << 5) + half,
          v128.or(scaled, v128.and(f32x4.lt(voxels, splat(0)), splat(-0.0))),
        );
        low = least(low, voxels);
        high = most(high, voxels);
      }
    }
    const outside = i32x4.all_true(f32x4.ge(low, splat(width)));
    store<i32>(
      verdicts + (n << 2),
      outside ? OUTSIDE_TILE : i32x4.all_true(f32x4.le(high, splat(-width))) ? INSIDE_TILE : 0,
    );
  }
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

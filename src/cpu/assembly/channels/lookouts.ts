// Which faces can be seen: those that are the nearest to some voxel just outside the solid.
import { INSIDE, isMixed, readFlags, sizeY, sizeZ, SKIN, useRelief } from './relief';
import { distanceFound, frameFound, SEARCH_BYTES, searchEight, startSearches } from './search';
import { triangleOf } from './target';

/** After the search's own scratch: a block's flags, and its lookouts. */
const FLAGS = SEARCH_BYTES;
const POINTS = FLAGS + 512;

/** The bits of floats that are not negative rise as the floats do. */
function raise(address: usize, value: f32): void {
  const bits = reinterpret<i32>(value);
  for (let known = atomic.load<i32>(address); known < bits; known = atomic.load<i32>(address))
    atomic.cmpxchg<i32>(address, known, bits);
}

/**
 * A chunk is a column of cells, in which one of `every` outside voxels of the skin looks. `reaches` starts at −1, and gets for each
 * face the distance of the farthest voxel that saw it.
 */
export function lookOut(
  chunk: i32,
  thread: i32,
  relief: usize,
  target: usize,
  tolerance: f32,
  every: i32,
  reaches: usize,
  scratches: usize,
  scratchBytes: i32,
): void {
  useRelief(relief);
  const scratch = scratches + thread * scratchBytes;
  const x = (chunk / ((sizeY + 7) >> 3)) << 3;
  const y = (chunk % ((sizeY + 7) >> 3)) << 3;
  startSearches(target);
  let wait = chunk % every;
  for (let z = 0; z < sizeZ; z += 8) {
    if (!isMixed(x, y, z) || !(readFlags(x, y, z, scratch + FLAGS) & SKIN)) continue;
    let end = scratch + POINTS;
    for (let first = 0; first < 512; first += 16) {
      const sides = v128.and(v128.load(scratch + first, FLAGS), i8x16.splat(<i8>(SKIN | INSIDE)));
      for (let left = i8x16.bitmask(i8x16.eq(sides, i8x16.splat(<i8>SKIN))); left; left &= left - 1) {
        if (wait-- > 0) continue;
        wait = every - 1;
        const n = first + ctz(left);
        v128.store(end, f32x4.convert_i32x4_s(i32x4(x + (n >> 6), y + ((n >> 3) & 7), z + (n & 7), 0)));
        end += 16;
      }
    }
    for (let first = scratch + POINTS; first < end; first += 128) {
      searchEight(scratch, target, tolerance, first, end);
      for (let lane: usize = 0; lane < 8; lane++)
        raise(reaches + (triangleOf(target, frameFound(scratch, lane)) << 2), distanceFound(scratch, lane));
    }
  }
}

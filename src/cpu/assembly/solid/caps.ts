// Marching cubes over the sides of voxels, and the search for where each crossed edge meets the boundary.
import { bitAt, storeAt } from './cells';
import { addTo } from './lattice-set';

/** A case has this many bytes: the edges of each loop and then NEXT_LOOP, and at the end LAST_LOOP. */
const CASE_BYTES = 32;
const NEXT_LOOP = 254;
const LAST_LOOP = 255;

/** Writes each cube's case, and returns `before` plus the corners of their loops. `corners` has their number for each case. */
export function findCases(
  cubes: usize,
  first: i32,
  count: i32,
  sides: usize,
  corners: usize,
  cases: usize,
  before: i32,
): i32 {
  let total = before;
  for (let cube = first; cube < count; cube++) {
    const at = cubes + cube * 12;
    let inside = 0;
    for (let n = 0; n < 8; n++) {
      const bit = bitAt(
        storeAt(sides),
        0,
        load<i32>(at) + (n >> 2),
        load<i32>(at, 4) + ((n >> 1) & 1),
        load<i32>(at, 8) + (n & 1),
      );
      inside |= (<i32>bit) << n;
    }
    store<u8>(cases + cube, inside);
    total += <i32>load<u8>(corners + inside);
  }
  return total;
}

/**
 * Adds a fan of triangles for each loop of each cube, after the `before` that there are, and returns their number. Their corners
 * are members of the set `edges`: twice an edge's midpoint, which `midpoints` has for a cube at the origin.
 */
export function marchCubes(
  cubes: usize,
  first: i32,
  count: i32,
  cases: usize,
  loops: usize,
  midpoints: usize,
  edges: usize,
  triangles: usize,
  before: i32,
): i32 {
  let made = before;
  for (let cube = first; cube < count; cube++) {
    const at = cubes + cube * 12;
    let corner = 0,
      hub = 0,
      last = 0;
    for (let next = loops + <i32>load<u8>(cases + cube) * CASE_BYTES; load<u8>(next) != LAST_LOOP; next++) {
      if (load<u8>(next) == NEXT_LOOP) {
        corner = 0;
        continue;
      }
      const midpoint = midpoints + 3 * <i32>load<u8>(next);
      const point = addTo(
        edges,
        2 * load<i32>(at) + load<u8>(midpoint),
        2 * load<i32>(at, 4) + load<u8>(midpoint, 1),
        2 * load<i32>(at, 8) + load<u8>(midpoint, 2),
      );
      if (corner == 0) hub = point;
      if (corner++ > 1) v128.store(triangles + made++ * 12, i32x4(hub, last, point, 0));
      last = point;
    }
  }
  return made;
}

/** For one edge: two places that the boundary lies between, from 0 to 1 along it; the margins there; a guess; and its two voxels. */
@unmanaged
class Bracket {
  low!: f32;
  high!: f32;
  lowMargin!: f32;
  highMargin!: f32;
  along!: f32;
  lowVoxel!: i32;
  highVoxel!: i32;
}

/** In voxels. */
const CLOSE_ENOUGH = 0.03;

// @inline
function bracketOf(brackets: usize, edge: i32): Bracket {
  return changetype<Bracket>(brackets + (edge << 5));
}

/** Adds the two ends of each edge to the set `voxels`. */
export function numberEnds(edges: usize, first: i32, count: i32, voxels: usize, brackets: usize): void {
  for (let edge = first; edge < count; edge++) {
    const x = load<i32>(edges + edge * 12),
      y = load<i32>(edges + edge * 12, 4),
      z = load<i32>(edges + edge * 12, 8);
    bracketOf(brackets, edge).lowVoxel = addTo(voxels, x >> 1, y >> 1, z >> 1);
    bracketOf(brackets, edge).highVoxel = addTo(voxels, (x + 1) >> 1, (y + 1) >> 1, (z + 1) >> 1);
  }
}

/** By false position, or by halving where a margin is not known. */
// @inline
function guess(bracket: Bracket): void {
  const drop = <f64>bracket.lowMargin - bracket.highMargin;
  const share = isNaN(drop) ? 0.5 : bracket.lowMargin / drop;
  bracket.along = <f32>(bracket.low + (share > 0 ? min(share, 1) : 0) * (<f64>bracket.high - bracket.low));
}

/** Takes in the margins at the voxels. Lists the edges whose first guess needs checking in `open`, and returns their number. */
export function beginBrackets(brackets: usize, count: i32, margins: usize, gentle: f64, open: usize): i32 {
  let listed = 0;
  for (let edge = 0; edge < count; edge++) {
    const bracket = bracketOf(brackets, edge);
    const low: f64 = (bracket.lowMargin = load<f32>(margins + (bracket.lowVoxel << 2)));
    const high: f64 = (bracket.highMargin = load<f32>(margins + (bracket.highVoxel << 2)));
    bracket.low = 0;
    bracket.high = 1;
    guess(bracket);
    if (low * high < 0 && abs(low - high) >= gentle) store<i32>(open + (listed++ << 2), edge);
  }
  return listed;
}

/** Takes in the margins at the guesses, and returns how many edges are still open. */
export function narrowBrackets(brackets: usize, open: usize, count: i32, margins: usize, halve: bool): i32 {
  let listed = 0;
  for (let n = 0; n < count; n++) {
    const edge = load<i32>(open + (n << 2));
    const bracket = bracketOf(brackets, edge);
    const found = load<f32>(margins + (n << 2));
    const slope = abs(<f64>bracket.lowMargin - bracket.highMargin) / (<f64>bracket.high - bracket.low);
    if (found < 0 == bracket.lowMargin < 0) {
      bracket.low = bracket.along;
      bracket.lowMargin = found;
    } else {
      bracket.high = bracket.along;
      bracket.highMargin = found;
    }
    guess(bracket);
    if (abs(found) <= CLOSE_ENOUGH * slope) continue;
    if (halve) bracket.along = <f32>((<f64>bracket.low + bracket.high) / 2);
    store<i32>(open + (listed++ << 2), edge);
  }
  return listed;
}

/** The places of the guesses on the edges that `open` lists, or without it on all. `grid` is four f64: an origin and a voxel size. */
export function placeGuesses(edges: usize, brackets: usize, open: usize, count: i32, grid: usize, points: usize): void {
  for (let n = 0; n < count; n++) {
    const edge = open ? load<i32>(open + (n << 2)) : n;
    for (let axis = 0; axis < 3; axis++) {
      const doubled = load<i32>(edges + edge * 12 + (axis << 2));
      const place = <f64>(doubled >> 1) + (doubled & 1 ? <f64>bracketOf(brackets, edge).along : 0);
      store<f32>(points + n * 12 + (axis << 2), <f32>(load<f64>(grid + (axis << 3)) + place * load<f64>(grid, 24)));
    }
  }
}

/** The places of all voxels of the cubes, `side` across, moved by `nudge` voxels along each axis. */
export function placeVoxels(
  cubes: usize,
  first: i32,
  count: i32,
  side: i32,
  nudge: f64,
  grid: usize,
  points: usize,
): void {
  const size = load<f64>(grid, 24);
  let at = points + first * side * side * side * 12;
  for (let cube = cubes + first * 12; cube < cubes + count * 12; cube += 12) {
    const x = load<f64>(grid) + load<i32>(cube) * size,
      y = load<f64>(grid, 8) + load<i32>(cube, 4) * size,
      z = load<f64>(grid, 16) + load<i32>(cube, 8) * size;
    for (let i = 0; i < side; i++) {
      for (let j = 0; j < side; j++) {
        for (let k = 0; k < side; k++, at += 12) {
          store<f32>(at, <f32>(x + (i + nudge) * size));
          store<f32>(at, <f32>(y + (j + nudge) * size), 4);
          store<f32>(at, <f32>(z + (k + nudge) * size), 8);
        }
      }
    }
  }
}

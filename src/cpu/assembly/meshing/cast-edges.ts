// Finds the face that each crossing's edge passes through. Every face is rasterized along the three axes, row by row, so
// its cost follows its length and its area, however thin it is.
import { endDistance, leavesGrid, rises } from './crossings';
import { vertexOn } from './cubes';
import { chunkEnd, chunkStart, onAxis, sizeX, sizeY, sizeZ, useLattice } from './lattice';

/** Faces reach this far past their sides, in voxels, so that no edge slips between two. */
const OVERLAP = 1e-6;
/** A face this near to the end of an edge, in voxels, crosses it. */
const NEAR_END = 2e-3;

/** Distances inside may be this much too deep, in voxels, once they are resampled. */
const INNER_SLACK = 0.3;

let edgeHits: usize = 0;
let outerSlack: f64 = 0;
let isCutOut = false;

/** The line through (u, v) along `axis` meets the face at w. */
function offer(axis: i32, u: i32, v: i32, w: f64, lower: i32, face: i32): void {
  if (lower < -1 || lower >= onAxis(axis, sizeX, sizeY, sizeZ)) return;
  const edge = vertexOn(onAxis(axis, lower, v, u), onAxis(axis, u, lower, v), onAxis(axis, v, u, lower), axis);
  if (edge < 0) return;
  // The part of the edge that the distances at its ends leave for the surface. The last face on the way out of the source's solid wins.
  const rising = rises(edge);
  const deepest = -endDistance(edge, 1 - <i32>rising) - INNER_SLACK;
  const farthest = leavesGrid(edge) ? 0.5 : 1 - endDistance(edge, <i32>rising) + outerSlack;
  if (deepest >= farthest) return;
  const inner = <f64>(<f32>select<f64>(deepest, 1 - deepest, rising));
  const outer = <f64>(<f32>select<f64>(farthest, 1 - farthest, rising));
  const from = isCutOut ? outer : inner;
  const progress = (w - lower - from) / ((isCutOut ? inner : outer) - from);
  if (!(progress >= 0 && progress <= 1)) return;
  // The greatest wins, whichever thread comes first.
  const hit = ((<u64>(progress * 1e9)) << 32) | <u64>(face + 1);
  const place = edgeHits + ((<usize>edge) << 3);
  for (let known = atomic.load<u64>(place); hit > known;) known = atomic.cmpxchg<u64>(place, known, hit);
}

/** The span of v that the face has in the row in hand. */
let lowest: f64 = 0;
let highest: f64 = 0;

// @inline
function spanSide(u: f64, fromU: f64, fromV: f64, toU: f64, toV: f64): void {
  if (abs(fromU - u) <= OVERLAP) spanTo(fromV);
  if (fromU < u !== toU < u) spanTo(fromV + ((toV - fromV) * (u - fromU)) / (toU - fromU));
}

// @inline
function spanTo(v: f64): void {
  lowest = select<f64>(v, lowest, v < lowest);
  highest = select<f64>(v, highest, v > highest);
}

function castFace(a: usize, b: usize, c: usize, face: i32, axis: i32, sizeU: f64, sizeV: f64): void {
  const atU = 8 * ((axis + 1) % 3);
  const atV = 8 * ((axis + 2) % 3);
  const aU = load<f64>(a + atU),
    bU = load<f64>(b + atU),
    cU = load<f64>(c + atU);
  const first = max(ceil(min(aU, min(bU, cU)) - OVERLAP), 0);
  const last = min(max(aU, max(bU, cU)) + OVERLAP, sizeU);
  if (first > last) return;
  const aV = load<f64>(a + atV),
    bV = load<f64>(b + atV),
    cV = load<f64>(c + atV);
  const area = (bU - aU) * (cV - aV) - (bV - aV) * (cU - aU);
  const aW = load<f64>(a + 8 * axis);
  const toB = load<f64>(b + 8 * axis) - aW;
  const toC = load<f64>(c + 8 * axis) - aW;
  const slopeU = (toB * (cV - aV) - toC * (bV - aV)) / area;
  const slopeV = (toC * (bU - aU) - toB * (cU - aU)) / area;
  // A face that runs along the edges crosses none.
  if (!(abs(slopeU) + abs(slopeV) < 1e5)) return;
  for (let u = first; u <= last; u++) {
    lowest = Infinity;
    highest = -Infinity;
    spanSide(u, aU, aV, bU, bV);
    spanSide(u, bU, bV, cU, cV);
    spanSide(u, cU, cV, aU, aV);
    for (let v = max(ceil(lowest - OVERLAP), 0), end = min(highest + OVERLAP, sizeV); v <= end; v++) {
      const w = aW + slopeU * (u - aU) + slopeV * (v - aV);
      if (!(abs(w) < 1e6)) continue;
      for (let lower = floor(w - NEAR_END); lower <= w + NEAR_END; lower++)
        offer(axis, <i32>u, <i32>v, w, <i32>lower, face);
    }
  }
}

/** Brings `count` points into the lattice's coordinates. */
export function toLattice(
  chunk: i32,
  _thread: i32,
  count: i32,
  positions: usize,
  originX: f64,
  originY: f64,
  originZ: f64,
  voxelSize: f64,
): void {
  for (let at = positions + 24 * chunkStart(chunk); at < positions + 24 * chunkEnd(chunk, count); at += 24) {
    store<f64>(at, (load<f64>(at) - originX) / voxelSize);
    store<f64>(at, (load<f64>(at, 8) - originY) / voxelSize, 8);
    store<f64>(at, (load<f64>(at, 16) - originZ) / voxelSize, 16);
  }
}

/**
 * Casts `count` faces from number `first` on. `sign` is −1 if their solid is cut out, and `slack` is that of the source.
 * `hits` has 8 zero bytes for each crossing, of which the first four get its face's number, plus 1.
 */
export function castEdges(
  chunk: i32,
  _thread: i32,
  lattice: usize,
  chunks: i32,
  positions: usize,
  triangles: usize,
  first: i32,
  count: i32,
  sign: i32,
  slack: f64,
  hits: usize,
): void {
  useLattice(lattice);
  edgeHits = hits;
  outerSlack = slack;
  isCutOut = sign < 0;
  const end = first + <i32>((<i64>count * (chunk + 1)) / chunks);
  for (let face = first + <i32>((<i64>count * chunk) / chunks); face < end; face++) {
    const corners = triangles + 12 * face;
    const a = positions + 24 * load<u32>(corners);
    const b = positions + 24 * load<u32>(corners, 4);
    const c = positions + 24 * load<u32>(corners, 8);
    castFace(a, b, c, face, 0, sizeY, sizeZ);
    castFace(a, b, c, face, 1, sizeZ, sizeX);
    castFace(a, b, c, face, 2, sizeX, sizeY);
  }
}

// Finds the face that each of a lattice's chosen edges passes through. Every face is rasterized along the three axes, row by
// row, so its cost follows its length and its area, however thin it is.
//
// An edge has 16 bytes: the three coordinates of its lower end, and its axis. A hash table leads from those to its number.

/** Faces reach this far past their sides, in voxels, so that no edge slips between two. */
const OVERLAP = 1e-6;
/** A face this near to the end of an edge, in voxels, crosses it. */
const NEAR_END = 2e-3;

// @inline
function hashOf(edge: v128, mask: u32): u32 {
  const mixed = i32x4.mul(edge, i32x4(0x9e3779b1, 0x85ebca77, 0xc2b2ae3d, 0x27d4eb2f));
  const hash = <u32>(
    (i32x4.extract_lane(mixed, 0) +
      i32x4.extract_lane(mixed, 1) +
      i32x4.extract_lane(mixed, 2) +
      i32x4.extract_lane(mixed, 3))
  );
  return (hash ^ (hash >> 15)) & mask;
}

/** `table` has `mask` + 1 zeros, and gets the number of each edge, plus 1. */
export function hashEdges(edges: usize, count: i32, table: usize, mask: u32): void {
  for (let edge = 0; edge < count; edge++) {
    let slot = hashOf(v128.load(edges + ((<usize>edge) << 4)), mask);
    while (load<i32>(table + (slot << 2))) slot = (slot + 1) & mask;
    store<i32>(table + (slot << 2), edge + 1);
  }
}

let edgeList: usize = 0;
let edgeTable: usize = 0;
let tableMask: u32 = 0;
let edgeSpans: usize = 0;
let edgeHits: usize = 0;

/** The line through (u, v) along `axis` meets the face at w. */
function offer(axis: i32, u: i32, v: i32, w: f64, lower: i32, face: i32): void {
  const key = axis === 0 ? i32x4(lower, u, v, 0) : axis === 1 ? i32x4(v, lower, u, 1) : i32x4(u, v, lower, 2);
  let edge: i32;
  for (let slot = hashOf(key, tableMask); ; slot = (slot + 1) & tableMask) {
    edge = load<i32>(edgeTable + (slot << 2)) - 1;
    if (edge < 0) return;
    if (i32x4.all_true(i32x4.eq(v128.load(edgeList + ((<usize>edge) << 4)), key))) break;
  }
  const from = <f64>load<f32>(edgeSpans + ((<usize>edge) << 3));
  const to = <f64>load<f32>(edgeSpans + ((<usize>edge) << 3), 4);
  const progress = (w - lower - from) / (to - from);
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

/** `hits` has 8 zero bytes for each edge, of which the first four get its face's number, plus 1. */
export function castEdges(
  chunk: i32,
  _thread: i32,
  chunks: i32,
  positions: usize,
  triangles: usize,
  count: i32,
  sizeX: f64,
  sizeY: f64,
  sizeZ: f64,
  edges: usize,
  table: usize,
  mask: u32,
  spans: usize,
  hits: usize,
): void {
  edgeList = edges;
  edgeTable = table;
  tableMask = mask;
  edgeSpans = spans;
  edgeHits = hits;
  const end = <i32>((<i64>count * (chunk + 1)) / chunks);
  for (let face = <i32>((<i64>count * chunk) / chunks); face < end; face++) {
    const corners = triangles + 12 * face;
    const a = positions + 24 * load<u32>(corners);
    const b = positions + 24 * load<u32>(corners, 4);
    const c = positions + 24 * load<u32>(corners, 8);
    castFace(a, b, c, face, 0, sizeY, sizeZ);
    castFace(a, b, c, face, 1, sizeZ, sizeX);
    castFace(a, b, c, face, 2, sizeX, sizeY);
  }
}

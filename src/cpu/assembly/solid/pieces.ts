// Faces as patches of samples: to find the voxels that they pass through, and then the pieces of them that are thin.
//
// A patch is a rectangle of (u, v), which stands for apex + u (toBase + v base). The base is the triangle's shortest
// side, so a sliver is cut across and never along.
import { beginRecords, endRecords, nextRecord } from '../mesh/records';
import { INSIDE_TILE } from '../mesh/slots';
import { corner, dot3, highest, lowest, normalOf } from '../mesh/vertices';
import { add, least, most, mul, splat, sub } from '../shared/lanes';
import { bitAt, claimRecord, holds, setBit, slotAddress, slotOf, Store, storeAt } from './cells';
import { BLADE, SHEET } from './marks';
import { GROWN, ON_BLADES, ON_FACES, THIN } from './thin';

/** In voxels. Samples this close fall into voxels that touch. */
const SPACING: f32 = 0.9;
/** A patch that is partly thin is cut down to this size. */
const SMALLEST: f32 = 2;
/** A wall's thickness is measured for each piece of at most this size. */
const LARGEST: f32 = 16;
/** Under a flat face, the block around a point this deep is wholly inside: a voxel's diagonal. */
const DEPTH: f32 = 1.74;

const SOME_THIN = 1;
const SOME_THICK = 2;

/** A record is a piece's three corners, each a v128. Lane 3 of the first is its face's number. */
export const RECORD = 48;

let apex = splat(0);
let toBase = splat(0);
let base = splat(0);
let length: f32 = 0;
let width: f32 = 0;
/** Whether the face may bound a solid. */
let bounding = true;

/** Vertices lie on multiples of this, and so do steps from them: their sums are then exact, and alike in every window. */
let grain = splat(1);
let perGrain = splat(1);

// @inline
function snapped(step: v128): v128 {
  return mul(f32x4.nearest(mul(step, perGrain)), grain);
}

function takeUp(vertices: usize, triangle: usize, quantum: f32): void {
  grain = splat(quantum);
  perGrain = splat(1 / quantum);
  const a = corner(vertices, triangle, 0),
    b = corner(vertices, triangle, 1),
    c = corner(vertices, triangle, 2);
  const ab = dot3(sub(b, a), sub(b, a)),
    bc = dot3(sub(c, b), sub(c, b)),
    ca = dot3(sub(a, c), sub(a, c));
  const first = bc <= ab && bc <= ca ? 0 : ca <= ab ? 1 : 2;
  apex = corner(vertices, triangle, first);
  const next = corner(vertices, triangle, (first + 1) % 3);
  toBase = sub(next, apex);
  base = sub(corner(vertices, triangle, (first + 2) % 3), next);
  length = sqrt(max(max(ab, bc), ca));
  width = sqrt(dot3(base, base));
}

// @inline
function placeAt(u: f32, v: f32): v128 {
  return add(apex, snapped(mul(add(toBase, mul(base, splat(v))), splat(u))));
}

/** The nearest whole numbers, up to ±2²². Adding 2²³ + 2²² leaves them in the low bits, which is quicker than a conversion. */
// @inline
function wholeOf(place: v128): v128 {
  return i32x4.sub(add(place, splat(12582912)), splat(12582912));
}

// @inline
function stepsOver(span: f32): i32 {
  return <i32>(span / SPACING) + 1;
}

// @inline
function isBoxBeyond(cells: Store, low: v128, high: v128): bool {
  const ends = f32x4.convert_i32x4_s(i32x4(cells.cellsX << 3, cells.cellsY << 3, cells.cellsZ << 3, 1));
  return v128.any_true(v128.or(f32x4.lt(high, splat(-1)), f32x4.gt(low, ends)));
}

/** Whether a patch lies wholly beyond one side of the grid. */
function isBeyond(cells: Store, u0: f32, u1: f32, v0: f32, v1: f32): bool {
  const a = placeAt(u0, v0),
    b = placeAt(u0, v1),
    c = placeAt(u1, v0),
    d = placeAt(u1, v1);
  return isBoxBeyond(cells, least(lowest(a, b, c), d), most(highest(a, b, c), d));
}

/** The sides of eight voxels along z, from the slot at this address. The tiles' masks lie before the first record. */
// @inline
function rowOf(sides: Store, slot: usize, row: i32): i32 {
  return load<u8>(sides.records + (load<i32>(slot) << 6) + row);
}

/** The voxels that are inside in all of the rows (x, y) to (x + 1, y + 1). */
// @inline
function rowsOf(sides: Store, slot: usize, x: i32, y: i32): i32 {
  const stepX = ((((x & 7) + 1) >> 3) * sides.cellsY * sides.cellsZ) << 2,
    stepY = ((((y & 7) + 1) >> 3) * sides.cellsZ) << 2;
  const low = (x & 7) << 3,
    high = ((x + 1) & 7) << 3;
  return (
    rowOf(sides, slot, low | (y & 7)) &
    rowOf(sides, slot + stepY, low | ((y + 1) & 7)) &
    rowOf(sides, slot + stepX, high | (y & 7)) &
    rowOf(sides, slot + stepX + stepY, high | ((y + 1) & 7))
  );
}

/** `ends` has the last voxel along each axis. */
// @inline
function isBlockInside(sides: Store, ends: v128, place: v128): bool {
  const low = wholeOf(f32x4.floor(place));
  if (v128.any_true(i32x4.ge_u(low, ends))) return false;
  const x = i32x4.extract_lane(low, 0),
    y = i32x4.extract_lane(low, 1),
    z = i32x4.extract_lane(low, 2);
  const slot = slotAddress(sides, x >> 3, y >> 3, z >> 3);
  const rows = rowsOf(sides, slot, x, y) | ((z & 7) == 7 ? rowsOf(sides, slot + 4, x, y) << 8 : 0);
  return ((rows >> (z & 7)) & 3) == 3;
}

/** Marks the voxels of a patch that may be thin in the mask at `offset`, and returns whether there are any. */
function samplePatch(sides: Store, thin: Store, offset: i32, inward: v128, u0: f32, u1: f32, v0: f32, v1: f32): bool {
  const long = length * (u1 - u0),
    wide = width * u1 * (v1 - v0);
  if (max(long, wide) > 4 * LARGEST) {
    if (isBeyond(sides, u0, u1, v0, v1)) return false;
    const u = long > wide ? (u0 + u1) / 2 : u1,
      v = long > wide ? v1 : (v0 + v1) / 2;
    return (
      (<i32>samplePatch(sides, thin, offset, inward, u0, u, v0, v) |
        <i32>samplePatch(sides, thin, offset, inward, long > wide ? u : u0, u1, long > wide ? v0 : v, v1)) !=
      0
    );
  }
  let any = false;
  const ends = i32x4((sides.cellsX << 3) - 1, (sides.cellsY << 3) - 1, (sides.cellsZ << 3) - 1, 1);
  const rows = stepsOver(long);
  for (let row = 0; row < rows; row++) {
    const u = u0 + ((u1 - u0) * (<f32>row + 0.5)) / <f32>rows;
    const count = stepsOver(width * u * (v1 - v0));
    const step = snapped(mul(base, splat((u * (v1 - v0)) / <f32>count)));
    let place = add(placeAt(u, v0), snapped(mul(step, splat(0.5))));
    for (let n = 0; n < count; n++, place = add(place, step)) {
      if (bounding && isBlockInside(sides, ends, add(place, inward))) continue;
      const voxel = wholeOf(place);
      const x = i32x4.extract_lane(voxel, 0),
        y = i32x4.extract_lane(voxel, 1),
        z = i32x4.extract_lane(voxel, 2);
      if (!holds(thin, x >> 3, y >> 3, z >> 3) || slotOf(sides, x >> 3, y >> 3, z >> 3) == INSIDE_TILE) continue;
      const record = claimRecord(thin, x >> 3, y >> 3, z >> 3);
      if (record) setBit(record + offset, x, y, z);
      any = true;
    }
  }
  return any;
}

/** Sets a byte in `suspects` for each face: whether any of it has no bulk right behind it. */
export function sampleFaces(
  chunk: i32,
  _thread: i32,
  chunkSize: i32,
  quantum: f32,
  vertices: usize,
  triangles: usize,
  flags: usize,
  count: i32,
  sides: usize,
  thin: usize,
  suspects: usize,
): void {
  for (let face = chunk * chunkSize; face < min((chunk + 1) * chunkSize, count); face++) {
    const triangle = triangles + face * 12;
    const kind = load<u8>(flags + face);
    const a = corner(vertices, triangle, 0),
      b = corner(vertices, triangle, 1),
      c = corner(vertices, triangle, 2);
    store<u8>(suspects + face, 0);
    if (isBoxBeyond(storeAt(sides), lowest(a, b, c), highest(a, b, c))) continue;
    takeUp(vertices, triangle, quantum);
    const inward = mul(normalOf(a, b, c), splat(-DEPTH));
    bounding = !(kind & SHEET);
    const offset = !(kind & SHEET) && kind & BLADE ? ON_BLADES : ON_FACES;
    store<u8>(suspects + face, samplePatch(storeAt(sides), storeAt(thin), offset, snapped(inward), 0, 1, 0, 1));
  }
}

export function markGrown(
  chunk: i32,
  _thread: i32,
  chunkSize: i32,
  quantum: f32,
  vertices: usize,
  triangles: usize,
  count: i32,
  sides: usize,
  thin: usize,
): void {
  bounding = false;
  for (let piece = chunk * chunkSize; piece < min((chunk + 1) * chunkSize, count); piece++) {
    takeUp(vertices, triangles + piece * 12, quantum);
    samplePatch(storeAt(sides), storeAt(thin), GROWN, splat(0), 0, 1, 0, 1);
  }
}

/** SOME_THIN and SOME_THICK. What lies beyond the grid is neither. */
function survey(thin: Store, u0: f32, u1: f32, v0: f32, v1: f32): i32 {
  let found = 0;
  const rows = stepsOver(length * (u1 - u0));
  for (let row = 0; row < rows && found != (SOME_THIN | SOME_THICK); row++) {
    const u = u0 + ((u1 - u0) * (<f32>row + 0.5)) / <f32>rows;
    const count = stepsOver(width * u * (v1 - v0));
    for (let n = 0; n < count; n++) {
      const voxel = wholeOf(placeAt(u, v0 + ((v1 - v0) * (<f32>n + 0.5)) / <f32>count));
      const x = i32x4.extract_lane(voxel, 0),
        y = i32x4.extract_lane(voxel, 1),
        z = i32x4.extract_lane(voxel, 2);
      if (holds(thin, x >> 3, y >> 3, z >> 3)) found |= bitAt(thin, THIN, x, y, z) ? SOME_THIN : SOME_THICK;
    }
  }
  return found;
}

// @inline
function recordPiece(face: i32, a: v128, b: v128, c: v128): void {
  const at = nextRecord(RECORD);
  if (!at) return;
  v128.store(at, i32x4.replace_lane(a, 3, face));
  v128.store(at, b, 16);
  v128.store(at, c, 32);
}

function cutPatch(thin: Store, face: i32, largest: f32, u0: f32, u1: f32, v0: f32, v1: f32): void {
  if (isBeyond(thin, u0, u1, v0, v1)) return;
  const long = length * (u1 - u0),
    wide = width * u1 * (v1 - v0);
  const size = max(long, wide);
  const found = size > largest ? SOME_THIN | SOME_THICK : survey(thin, u0, u1, v0, v1);
  if (!(found & SOME_THIN)) return;
  if (found == SOME_THIN || size <= SMALLEST) {
    recordPiece(face, placeAt(u0, v0), placeAt(u1, v0), placeAt(u1, v1));
    if (u0 > 0 && width > 0) recordPiece(face, placeAt(u0, v0), placeAt(u1, v1), placeAt(u0, v1));
    return;
  }
  const u = long > wide ? (u0 + u1) / 2 : u1,
    v = long > wide ? v1 : (v0 + v1) / 2;
  cutPatch(thin, face, largest, u0, u, v0, v);
  cutPatch(thin, face, largest, long > wide ? u : u0, u1, long > wide ? v0 : v, v1);
}

/** Records the thin pieces of the suspect faces. */
export function cutPieces(
  chunk: i32,
  _thread: i32,
  ranges: usize,
  output: usize,
  chunkSize: i32,
  quantum: f32,
  vertices: usize,
  triangles: usize,
  flags: usize,
  count: i32,
  thin: usize,
  suspects: usize,
): void {
  if (!beginRecords(chunk, ranges, output, RECORD)) return;
  for (let face = chunk * chunkSize; face < min((chunk + 1) * chunkSize, count); face++) {
    if (!load<u8>(suspects + face)) continue;
    takeUp(vertices, triangles + face * 12, quantum);
    cutPatch(storeAt(thin), face, load<u8>(flags + face) & SHEET ? 8 * LARGEST : LARGEST, 0, 1, 0, 1);
  }
  endRecords(chunk, ranges, output);
}

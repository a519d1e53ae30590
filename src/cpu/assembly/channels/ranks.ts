// Which of two faces shows where they lie in one plane, as a decal and its wall do: that of the smaller sheet, and else the later.
// A sheet is the faces of one material that hang together by the places of their corners.
import { cross, dot3 } from '../mesh/vertices';
import { sub } from '../shared/lanes';
import { FACING } from './search';
import { cornerOf } from './target';

/** An area's exponent and the first four bits of its fraction, so that areas within a few percent are equal. */
const AREA_SHIFT = 19;
/** Keeps round areas off the borders between those classes, where rounding would part a face from its copy. */
const ODD_SCALE: f32 = 1.0137;

function rootOf(parents: usize, face: u32): u32 {
  let own = face;
  for (let parent = load<u32>(parents + (own << 2)); parent != own; parent = load<u32>(parents + (own << 2))) {
    const above = load<u32>(parents + (parent << 2));
    store<u32>(parents + (own << 2), above);
    own = above;
  }
  return own;
}

// @inline
function materialOf(materials: usize, face: u32): i32 {
  return materials ? <i32>load<f32>(materials + (face << 2)) : 0;
}

/** `table` is `2^bits` zeros, more than the corners. An entry is one more than the first corner at a place, for each material. */
function joinSheets(
  positions: usize,
  triangles: usize,
  faces: u32,
  materials: usize,
  table: usize,
  bits: i32,
  parents: usize,
): void {
  for (let corner: u32 = 0; corner < 3 * faces; corner++) {
    const place = cornerOf(positions, triangles, corner);
    const material = materialOf(materials, corner / 3);
    let hash = (i32x4.extract_lane(place, 0) + material) * 0x9e3779b1;
    hash = (rotl(hash, 15) + i32x4.extract_lane(place, 1)) * 0x85ebca6b;
    hash = (rotl(hash, 15) + i32x4.extract_lane(place, 2)) * 0xc2b2ae35;
    let slot = <u32>hash >> (32 - bits);
    let first = load<u32>(table + (slot << 2));
    for (; first; first = load<u32>(table + (slot << 2))) {
      const isThere = i32x4.all_true(i32x4.eq(cornerOf(positions, triangles, first - 1), place));
      if (isThere && materialOf(materials, (first - 1) / 3) == material) break;
      slot = (slot + 1) & ((1 << bits) - 1);
    }
    if (first) store<u32>(parents + (rootOf(parents, corner / 3) << 2), rootOf(parents, (first - 1) / 3));
    else store<u32>(table + (slot << 2), corner + 1);
  }
}

/** The first `faces` of the `count` triangles are faces. `materials` may be 0, and `areas` is a zero float64 for each triangle. */
export function rankFaces(
  positions: usize,
  triangles: usize,
  count: u32,
  faces: u32,
  materials: usize,
  table: usize,
  bits: i32,
  parents: usize,
  areas: usize,
  ranks: usize,
): void {
  for (let face: u32 = 0; face < count; face++) store<u32>(parents + (face << 2), face);
  joinSheets(positions, triangles, faces, materials, table, bits, parents);
  for (let face: u32 = 0; face < faces; face++) {
    const first = cornerOf(positions, triangles, 3 * face);
    const normal = cross(
      sub(cornerOf(positions, triangles, 3 * face + 1), first),
      sub(cornerOf(positions, triangles, 3 * face + 2), first),
    );
    const sum = areas + (rootOf(parents, face) << 3);
    store<f64>(sum, load<f64>(sum) + sqrt<f32>(dot3(normal, normal)));
  }
  // The order in the file takes the bits below `FACING`.
  const coarser = max<i32>(32 - <i32>clz(count) - ctz(FACING), 0);
  for (let face: u32 = 0; face < count; face++) {
    const area = <f32>load<f64>(areas + (rootOf(parents, face) << 3)) * ODD_SCALE;
    const smallness = ((~reinterpret<i32>(area) & 0x7fffffff) >> AREA_SHIFT) << AREA_SHIFT;
    store<i32>(ranks + (face << 2), smallness | (face >> coarser));
  }
}

// The cubes of the chambers' lattice that a cap may pass through: those with solid and air at their corners, which some level of
// the winding number tells apart. A cube's key is its cell's number times 512, plus its lowest node's place in that cell.
import { beginRecords, endRecords, nextRecord } from '../mesh/records';
import { ALL, bitAt, FIRST_Z, planeOf, slotOf, Store, storeAt } from './cells';
import { TIE } from './chambers';
import { FACE_BITS } from './marks';

/** A record is a key and that level. For a cube that no face crosses, the winding numbers at its corners follow. */
const CROSSED_BYTES = 8;
const CLEAR_BYTES = 40;
/** As a share of a cube: a place this near to its side is on it, within float32's rounding. */
const ON_SIDE = 5e-5;
const CHUNK = 4096;

/** The sides of the nodes that lie one `corner` step beyond those of plane x in a cell: x is bit 4, y bit 2 and z bit 1. */
function planeAt(sides: Store, x: i32, y: i32, z: i32, corner: i32): u64 {
  if (corner & 1)
    return (
      ((planeAt(sides, x, y, z, corner - 1) & ~FIRST_Z) >> 1) |
      ((planeAt(sides, x, y, z + 1, corner - 1) & FIRST_Z) << 7)
    );
  const i = x + (corner >> 2);
  const here = planeOf(sides, slotOf(sides, i >> 3, y, z), 0, i & 7);
  return corner & 2 ? (here >> 8) | (planeOf(sides, slotOf(sides, i >> 3, y + 1, z), 0, i & 7) << 56) : here;
}

function isAmongOneTile(sides: Store, x: i32, y: i32, z: i32): bool {
  const slot = slotOf(sides, x, y, z);
  for (let corner = 1; corner < 8 && slot < 0; corner++)
    if (slotOf(sides, x + (corner >> 2), y + ((corner >> 1) & 1), z + (corner & 1)) != slot) return false;
  return slot < 0;
}

// @inline
function stepTo(corner: i32, sizeY: i32, sizeZ: i32): i32 {
  return ((corner >> 2) * sizeY + ((corner >> 1) & 1)) * sizeZ + (corner & 1);
}

/** Records the cubes that a face crosses, or the others. A chunk is a layer of cells, and the lattice's last is left out. */
export function findCapCubes(
  chunk: i32,
  _thread: i32,
  ranges: usize,
  output: usize,
  sizeX: i32,
  sizeY: i32,
  sizeZ: i32,
  marks: usize,
  windings: usize,
  sides: usize,
  crossed: bool,
): void {
  const recordBytes = crossed ? CROSSED_BYTES : CLEAR_BYTES;
  if (!beginRecords(chunk, ranges, output, recordBytes)) return;
  const cells = storeAt(sides);
  const total = sizeX * sizeY * sizeZ;
  for (let cell = 0; cell < (sizeY >> 3) * (sizeZ >> 3); cell++) {
    const y = cell / (sizeZ >> 3),
      z = cell % (sizeZ >> 3);
    if (isAmongOneTile(cells, chunk, y, z)) continue;
    for (let x = chunk << 3; x < (chunk + 1) << 3; x++) {
      let any: u64 = 0;
      let all = ALL;
      for (let corner = 0; corner < 8; corner++) {
        const plane = planeAt(cells, x, y, z, corner);
        any |= plane;
        all &= plane;
      }
      for (let left = any & ~all; left; left &= left - 1) {
        const j = (y << 3) + (<i32>ctz(left) >> 3),
          k = (z << 3) + (<i32>ctz(left) & 7);
        const node = (x * sizeY + j) * sizeZ + k;
        if (isCrossed(marks + node, total, sizeY * sizeZ, sizeZ) != crossed) continue;
        let mostInAir: f32 = -Infinity,
          leastInSolid: f32 = Infinity;
        for (let corner = 0; corner < 8; corner++) {
          const winding = load<f32>(windings + ((node + stepTo(corner, sizeY, sizeZ)) << 2));
          if (bitAt(cells, 0, x + (corner >> 2), j + ((corner >> 1) & 1), k + (corner & 1)))
            leastInSolid = min(leastInSolid, winding);
          else mostInAir = max(mostInAir, winding);
        }
        const level = ceil(<f64>mostInAir - 0.5 - TIE) + 0.5 + TIE;
        if (!(leastInSolid > level)) continue;
        const at = nextRecord(recordBytes);
        if (!at) continue;
        store<i32>(at, keyOf(x, j, k, sizeY, sizeZ));
        store<f32>(at, <f32>level, 4);
        for (let corner = 0; corner < 8 && !crossed; corner++)
          store<f32>(at + (corner << 2), load<f32>(windings + ((node + stepTo(corner, sizeY, sizeZ)) << 2)), 8);
      }
    }
  }
  endRecords(chunk, ranges, output);
}

/** Whether any of a cube's twelve edges crosses a face. */
// @inline
function isCrossed(mark: usize, total: i32, strideX: i32, strideY: i32): bool {
  const alongY = mark + total,
    alongZ = mark + 2 * total;
  const pairs = load<u16>(mark) | load<u16>(mark + strideY) | load<u16>(alongY) | load<u16>(alongY + strideX);
  const singles =
    load<u8>(alongZ) | load<u8>(alongZ + strideY) | load<u8>(alongZ + strideX) | load<u8>(alongZ + strideX + strideY);
  return ((pairs | singles) & (FACE_BITS * 0x101)) != 0;
}

// @inline
function keyOf(x: i32, y: i32, z: i32, sizeY: i32, sizeZ: i32): i32 {
  const cell = ((x >> 3) * (sizeY >> 3) + (y >> 3)) * (sizeZ >> 3) + (z >> 3);
  return (cell << 9) | ((x & 7) << 6) | ((y & 7) << 3) | (z & 7);
}

/** The record with this key, or 0. */
function search(records: usize, count: i32, recordBytes: i32, key: i32): usize {
  let first = records;
  for (let left = count; left > 1; left -= left >> 1) {
    const middle = first + (left >> 1) * recordBytes;
    first = select<usize>(middle, first, load<i32>(middle) <= key);
  }
  return count > 0 && load<i32>(first) == key ? first : 0;
}

// @inline
function mix(low: f64, high: f64, share: f64): f64 {
  return low + share * (high - low);
}

// @inline
function blendPlane(corners: usize, y: f64, z: f64): f64 {
  return mix(
    mix(load<f32>(corners), load<f32>(corners, 4), z),
    mix(load<f32>(corners, 8), load<f32>(corners, 12), z),
    y,
  );
}

/**
 * Writes how far the winding number at each point is below its cube's level, or NaN outside those cubes. Clear of the faces it is
 * smooth, and the corners tell it. In a crossed cube the margin is the level alone, and the point's byte in `beside` is 1.
 */
export function capMargins(
  chunk: i32,
  _thread: i32,
  points: usize,
  count: i32,
  grid: usize,
  sizeX: i32,
  sizeY: i32,
  sizeZ: i32,
  clear: usize,
  clearCount: i32,
  crossed: usize,
  crossedCount: i32,
  margins: usize,
  beside: usize,
): void {
  let lastKey = -1;
  let inClear: usize = 0,
    inCrossed: usize = 0;
  for (let point = chunk * CHUNK; point < min((chunk + 1) * CHUNK, count); point++) {
    const x = (load<f32>(points + point * 12) - load<f64>(grid)) / load<f64>(grid, 24),
      y = (load<f32>(points + point * 12, 4) - load<f64>(grid, 8)) / load<f64>(grid, 24),
      z = (load<f32>(points + point * 12, 8) - load<f64>(grid, 16)) / load<f64>(grid, 24);
    const ownX = <i32>floor(x + ON_SIDE),
      ownY = <i32>floor(y + ON_SIDE),
      ownZ = <i32>floor(z + ON_SIDE);
    // A place on the side of a cube is in the cubes behind that side too, and the cap may pass through only one of them.
    const shared = (x - ownX < ON_SIDE ? 4 : 0) | (y - ownY < ON_SIDE ? 2 : 0) | (z - ownZ < ON_SIDE ? 1 : 0);
    let margin: f64 = NaN;
    let back = 0;
    store<u8>(beside + point, 0);
    do {
      const i = ownX - (back >> 2),
        j = ownY - ((back >> 1) & 1),
        k = ownZ - (back & 1);
      back = (back - 1) & shared;
      if (<u32>i >= <u32>(sizeX - 1) || <u32>j >= <u32>(sizeY - 1) || <u32>k >= <u32>(sizeZ - 1)) continue;
      if (keyOf(i, j, k, sizeY, sizeZ) != lastKey) {
        lastKey = keyOf(i, j, k, sizeY, sizeZ);
        inClear = search(clear, clearCount, CLEAR_BYTES, lastKey);
        inCrossed = inClear ? 0 : search(crossed, crossedCount, CROSSED_BYTES, lastKey);
      }
      if (inClear) {
        margin =
          load<f32>(inClear, 4) -
          mix(blendPlane(inClear + 8, y - j, z - k), blendPlane(inClear + 24, y - j, z - k), x - i);
      } else if (inCrossed) {
        margin = load<f32>(inCrossed, 4);
        store<u8>(beside + point, 1);
      }
    } while (back && isNaN(margin));
    store<f32>(margins + (point << 2), <f32>margin);
  }
}

/** Copies the points that lie beside faces to `gathered`, and returns how many there are. */
export function gatherBeside(points: usize, count: i32, beside: usize, gathered: usize): i32 {
  let found = 0;
  for (let point = 0; point < count; point++)
    if (load<u8>(beside + point)) v128.store(gathered + found++ * 12, v128.load(points + point * 12));
  return found;
}

/** Takes their winding numbers from their margins. Without `windings`, they have none. */
export function subtractBeside(count: i32, beside: usize, windings: usize, margins: usize): void {
  for (let point = 0, next = windings; point < count; point++) {
    if (!load<u8>(beside + point)) continue;
    store<f32>(margins + (point << 2), windings ? load<f32>(margins + (point << 2)) - load<f32>(next) : <f32>NaN);
    next += 4;
  }
}

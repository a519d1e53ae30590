// The bits of a cell and the 26 around it, for morphology: a u32 for each of 24 × 24 rows, whose bit z is a voxel.
// The cell is the middle eight of each axis. Each operation spoils one more layer from the outside in.
import { INSIDE_TILE } from '../mesh/slots';
import { recordOf, slotOf, Store } from './cells';

const ROW = 4;
const PLANE = 24 * ROW;
/** With room before and after, into which the operations read. */
export const CUBE = 28 * PLANE;
export const BEFORE = 2 * PLANE;

/** Gathers the mask at `offset` of each record. Returns whether any bit is set. */
export function gather(cube: usize, cells: Store, offset: i32, x: i32, y: i32, z: i32): bool {
  let any = i32x4.splat(0);
  for (let i = 0; i < 3; i++) {
    for (let j = 0; j < 3; j++) {
      const low = slotOf(cells, x + i - 1, y + j - 1, z - 1),
        middle = slotOf(cells, x + i - 1, y + j - 1, z),
        high = slotOf(cells, x + i - 1, y + j - 1, z + 1);
      for (let plane = 0; plane < 8; plane++) {
        const lower = v128.or(
          rowsOf(cells, low, offset + (plane << 3)),
          i16x8.shl(rowsOf(cells, middle, offset + (plane << 3)), 8),
        );
        const upper = rowsOf(cells, high, offset + (plane << 3));
        const at = cube + ((i << 3) + plane) * PLANE + (j << 3) * ROW;
        v128.store(at, v128.shuffle<i16>(lower, upper, 0, 8, 1, 9, 2, 10, 3, 11));
        v128.store(at, v128.shuffle<i16>(lower, upper, 4, 12, 5, 13, 6, 14, 7, 15), 16);
        any = v128.or(any, v128.or(lower, upper));
      }
    }
  }
  return v128.any_true(any);
}

// @inline
function rowsOf(cells: Store, slot: i32, offset: i32): v128 {
  return slot >= 0 ? v128.load8x8_u(recordOf(cells, slot) + offset) : i16x8.splat(slot == INSIDE_TILE ? 255 : 0);
}

/** Plane x of the middle cell, as a mask has it. */
// @inline
export function middleOf(cube: usize, x: i32): u64 {
  const at = cube + (8 + x) * PLANE + 8 * ROW;
  return i64x2.extract_lane(
    v128.shuffle<i8>(v128.load(at), v128.load(at, 16), 1, 5, 9, 13, 17, 21, 25, 29, 0, 0, 0, 0, 0, 0, 0, 0),
    0,
  );
}

// Each of these fills the planes within `halo` of the middle cell.

/** Keeps the voxels that belong to a full block of 2 × 2 × 2. */
export function keepBlocks(from: usize, spare: usize, to: usize, halo: i32): void {
  for (let at = max(7 - halo, 0) * PLANE; at < (16 + halo) * PLANE; at += 16) {
    const rows = v128.and(
      v128.and(v128.load(from + at), v128.load(from + at, ROW)),
      v128.and(v128.load(from + at, PLANE), v128.load(from + at, PLANE + ROW)),
    );
    v128.store(spare + at, v128.and(rows, i32x4.shr_u(rows, 1)));
  }
  for (let at = (8 - halo) * PLANE; at < (16 + halo) * PLANE; at += 16) {
    const first = spare + at - PLANE - ROW;
    const rows = v128.or(
      v128.or(v128.load(first), v128.load(first, ROW)),
      v128.or(v128.load(first, PLANE), v128.load(first, PLANE + ROW)),
    );
    v128.store(to + at, v128.or(rows, i32x4.shl(rows, 1)));
  }
}

// @inline
function threeRows(middle: usize): v128 {
  return v128.or(v128.or(v128.load(middle - ROW), v128.load(middle)), v128.load(middle, ROW));
}

// @inline
function besideZ(rows: v128): v128 {
  return v128.or(i32x4.shl(rows, 1), i32x4.shr_u(rows, 1));
}

/** Adds the 26 neighbours of each voxel, of those in `within` unless that is 0. */
export function growByBox(from: usize, to: usize, within: usize, halo: i32): void {
  for (let at = (8 - halo) * PLANE; at < (16 + halo) * PLANE; at += 16) {
    const rows = v128.or(v128.or(threeRows(from + at - PLANE), threeRows(from + at)), threeRows(from + at + PLANE));
    const grown = v128.or(rows, besideZ(rows));
    v128.store(to + at, within ? v128.and(grown, v128.load(within + at)) : grown);
  }
}

/** The same for the six neighbours across faces. */
export function growByFaces(from: usize, to: usize, within: usize, halo: i32): void {
  for (let at = (8 - halo) * PLANE; at < (16 + halo) * PLANE; at += 16) {
    const across = v128.or(v128.load(from + at - PLANE), v128.load(from + at, PLANE));
    const grown = v128.or(v128.or(threeRows(from + at), across), besideZ(v128.load(from + at)));
    v128.store(to + at, within ? v128.and(grown, v128.load(within + at)) : grown);
  }
}

export function unite(from: usize, to: usize): void {
  for (let at = 0; at < 24 * PLANE; at += 16) v128.store(to + at, v128.or(v128.load(to + at), v128.load(from + at)));
}

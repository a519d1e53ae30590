// Which voxels on faces belong to a sheet or a thin part.
//
// A wall's voxels are joined through their faces once it is thick enough for blocks of 2 × 2 × 2 to fit. Those blocks are
// the solid's bulk. A face that does not touch the bulk may be thin. A sharp edge lies apart from the bulk too, so the
// faces at one must be far from it, or be joined to a face that is.
import { recordOf, slotAddress, Store, storeAt } from './cells';
import { BEFORE, CUBE, gather, growByBox, growByFaces, keepBlocks, middleOf, unite } from './cube';

/** The masks of a record. The first two have the voxels that faces pass through: ordinary ones, and those at a sharp edge. */
export const ON_FACES = 0;
export const ON_BLADES = 64;
/** Of those, the ones that do not touch the bulk, and the ones that may be thin by themselves. */
const APART = 128;
const SEEDS = 192;
export const THIN = 256;
/** The voxels that the pieces which grow pass through. */
export const GROWN = 320;
/** Inside voxels that lie beside the solid and are not joined to it. It takes the place of a mask that is done with. */
const SPECKS = 0;

/** A sharp edge of 17° holds no block for this many voxels. */
const BLADE_REACH = 7;

// @inline
function cubeOf(scratches: usize, thread: i32, index: i32): usize {
  return scratches + (4 * thread + index) * CUBE + BEFORE;
}

// @inline
function recordAt(cells: Store, x: i32, y: i32, z: i32): usize {
  const slot = load<i32>(slotAddress(cells, x, y, z));
  return slot < 0 ? 0 : recordOf(cells, slot);
}

/** Sets `to` to the voxels of `from` that the cube lacks, besides those that it has, and returns whether there are any. */
function addBeyond(cube: usize, from: usize, to: usize): bool {
  let any: u64 = 0;
  for (let x = 0; x < 8; x++) {
    const beyond = load<u64>(from + (x << 3)) & ~middleOf(cube, x);
    store<u64>(to + (x << 3), load<u64>(to + (x << 3)) | beyond);
    any |= beyond;
  }
  return any != 0;
}

/** A chunk is a layer of cells. `found` becomes 1 if there is any seed. */
export function findSeeds(chunk: i32, thread: i32, sides: usize, thin: usize, scratches: usize, found: usize): void {
  const cells = storeAt(thin);
  const one = cubeOf(scratches, thread, 0),
    other = cubeOf(scratches, thread, 1),
    spare = cubeOf(scratches, thread, 2);
  for (let y = 0; y < cells.cellsY; y++) {
    for (let z = 0; z < cells.cellsZ; z++) {
      const record = recordAt(cells, chunk, y, z);
      if (!record) continue;
      let blades: u64 = 0;
      for (let at = record; at < record + 64; at += 8) blades |= load<u64>(at, ON_BLADES);
      const halo = blades ? BLADE_REACH : 1;
      const solid = gather(one, storeAt(sides), 0, chunk, y, z);
      if (solid) {
        keepBlocks(one, spare, other, halo);
        growByBox(other, one, 0, halo - 1);
      }
      let seeded = addBeyond(one, record + ON_FACES, record + SEEDS);
      addBeyond(one, record + ON_FACES, record + APART);
      if (addBeyond(one, record + ON_BLADES, record + APART)) {
        // Boxes and crosses in turn grow about as a ball does.
        for (let reach = 3; reach <= halo && solid; reach += 2) {
          growByBox(one, other, 0, halo - reach + 1);
          growByFaces(other, one, 0, halo - reach);
        }
        if (addBeyond(one, record + ON_BLADES, record + SEEDS)) seeded = true;
      }
      if (seeded) store<i32>(found, 1);
    }
  }
}

/** Follows the faces from the seeds as far as the bulk, and one voxel into it. */
export function growSeeds(chunk: i32, thread: i32, thin: usize, scratches: usize): void {
  const cells = storeAt(thin);
  const one = cubeOf(scratches, thread, 0),
    other = cubeOf(scratches, thread, 1),
    apart = cubeOf(scratches, thread, 2);
  for (let y = 0; y < cells.cellsY; y++) {
    for (let z = 0; z < cells.cellsZ; z++) {
      const record = recordAt(cells, chunk, y, z);
      if (!record) continue;
      let unseeded: u64 = 0;
      for (let at = record; at < record + 64; at += 8) {
        unseeded |= load<u64>(at, APART) & ~load<u64>(at, SEEDS);
      }
      if (!gather(one, cells, SEEDS, chunk, y, z)) continue;
      if (unseeded) {
        gather(apart, cells, APART, chunk, y, z);
        for (let halo = BLADE_REACH - 1; halo > 0; halo -= 2) {
          growByBox(one, other, apart, halo);
          growByBox(other, one, apart, halo - 1 ? halo - 1 : 1);
        }
      }
      growByBox(one, other, 0, 0);
      for (let x = 0; x < 8; x++) store<u64>(record + (x << 3), middleOf(other, x), THIN);
    }
  }
}

/** A sharp tip may catch a voxel that no face of a voxel joins to the rest. */
export function findSpecks(chunk: i32, thread: i32, sides: usize, thin: usize, scratches: usize): void {
  const cells = storeAt(thin);
  const inside = cubeOf(scratches, thread, 0),
    one = cubeOf(scratches, thread, 1),
    other = cubeOf(scratches, thread, 2);
  for (let y = 0; y < cells.cellsY; y++) {
    for (let z = 0; z < cells.cellsZ; z++) {
      const record = recordAt(cells, chunk, y, z);
      if (!record) continue;
      for (let at = 0; at < 64; at += 16) v128.store(record + at, i32x4.splat(0), SPECKS);
      if (load<i32>(slotAddress(storeAt(sides), chunk, y, z)) < 0) continue;
      gather(inside, storeAt(sides), 0, chunk, y, z);
      keepBlocks(inside, other, one, 1);
      growByFaces(one, other, 0, 0);
      let loose: u64 = 0;
      for (let x = 0; x < 8; x++)
        loose |= middleOf(inside, x) & ~middleOf(other, x) & ~load<u64>(record + (x << 3), GROWN);
      if (!loose) continue;
      const spare = cubeOf(scratches, thread, 3);
      keepBlocks(inside, other, one, 7);
      if (gather(other, cells, GROWN, chunk, y, z)) {
        growByFaces(other, spare, 0, 7);
        unite(spare, one);
      }
      for (let step = 0; step < 4; step++) {
        growByFaces(one, other, inside, 7);
        growByFaces(other, one, inside, 7);
      }
      for (let x = 0; x < 8; x++) store<u64>(record + (x << 3), middleOf(inside, x) & ~middleOf(one, x), SPECKS);
    }
  }
}

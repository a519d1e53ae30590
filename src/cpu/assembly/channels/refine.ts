// Which voxels of a block are looked up, for a channel that is projected from a surface.
//
// A solid has tens of times more voxels than its surface, and what is projected from the surface changes little along the way.
// So only the inner voxels at the surface are all looked up. Elsewhere, each step is taken only where the values so far differ: the
// corners of a block, four corners of each 4³ cube, the other four, the voxel across each corner's 2³, and the rest of that
// eight. Values are copied and never mixed, so no new one appears.
import { least, most, splat } from '../shared/lanes';
import { agree, copyValue, enqueueIf, flagsAt, isNarrow, NOTES, state, valueAt, voxelAt } from './block';
import { ALTERNATE_BITS, CORNER_BITS, eightOf, queueVoxels, stepped, voxelOfBit, voxelsWith } from './cube';
import { INSIDE, SKIN } from './relief';

/** How far colours may differ for a block to take one of them. */
const EVEN: f32 = 6.0 / 255;
/** The same for a cube to take the colours of its corners: in a block at the surface, and in one that lies deeper. */
const SMOOTH: f32 = 16.0 / 255;
const DEEP: f32 = 40.0 / 255;
const ALL_CORNERS = 0b11111111;
/** One end of each of a cube's edges. */
const ALTERNATE_CORNERS = 0b01101001;

/** Notes on a block: the flags that any voxel has, a bit for each cube still to be filled, and one for each eight in doubt. */
export const ANY = NOTES;
export const OPEN_CUBES = NOTES + 4;
const DOUBTFUL = NOTES + 8;

// @inline
function toleranceOfBlock(): f32 {
  return load<i32>(state, ANY) & SKIN ? SMOOTH : DEEP;
}

/** A part may lie hidden within a block, and no colour does. */
// @inline
function isFar(isId: i32): bool {
  return !isId && !(load<i32>(state, ANY) & SKIN);
}

export function queueBlockCorners(isId: i32): void {
  for (let corner = 0; corner < 8 && isFar(isId); corner++) enqueueIf(true, voxelAt(corner, 7));
}

/** Whether a voxel is skin that counts, which is settled before the rest of its cube. */
// @inline
function isKnown(voxel: i32, wanted: i32): bool {
  return (flagsAt(voxel) & (wanted | SKIN)) == (wanted | SKIN);
}

/** Spreads a block whose corners agree. In any other, it queues the inner skin and the first corners of the cubes that count. */
export function settleBlock(wanted: i32, isId: i32): void {
  let open = 0;
  if (isFar(isId) && agree(0, 7, ALL_CORNERS, EVEN)) {
    for (let voxel = 1; voxel < 512; voxel++) copyValue(valueAt(voxel), valueAt(0));
  } else {
    for (let n = 0; n < 8; n++) {
      if (voxelsWith(voxelAt(n, 4), wanted)) open |= 1 << n;
      queueVoxels(voxelAt(n, 4), voxelsWith(voxelAt(n, 4), INSIDE | SKIN));
    }
  }
  for (let cubes = open; cubes; cubes &= cubes - 1) {
    for (let left = isId ? ALL_CORNERS : ALTERNATE_CORNERS; left; left &= left - 1) {
      const corner = voxelAt(ctz(cubes), 4) + voxelAt(ctz(left), 3);
      enqueueIf(!isKnown(corner, INSIDE), corner);
    }
  }
  store<i32>(state, open, OPEN_CUBES);
}

/** Whether the inner skin of a cube has nearly one colour. */
function isPlain(cube: i32): bool {
  let low = splat(Infinity);
  let high = splat(-Infinity);
  for (let left = voxelsWith(cube, INSIDE | SKIN); left; left &= left - 1) {
    const value = v128.load(valueAt(cube + voxelOfBit(<i32>ctz(left))));
    low = least(low, value);
    high = most(high, value);
  }
  return isNarrow(low, high, EVEN);
}

/** An outer voxel of the skin shows the same place as an inner one beside it. Where those are all alike it is copied, and else queued. */
export function settleOuterSkin(cube: i32): void {
  const inner = voxelsWith(cube, INSIDE | SKIN);
  const outer = voxelsWith(cube, SKIN) & ~inner & ~ALTERNATE_BITS;
  if (!outer) return;
  let copied: u64 = 0;
  for (let way = 0, ways = inner && isPlain(cube) ? 6 : 0; way < ways; way++) {
    const found = outer & ~copied & stepped(inner, way);
    const back = (way & 1 ? 1 : -1) << (3 * (way >> 1));
    for (let left = found; left; left &= left - 1) {
      const voxel = cube + voxelOfBit(<i32>ctz(left));
      copyValue(valueAt(voxel), valueAt(voxel + back));
    }
    copied |= found;
  }
  queueVoxels(cube, outer & ~copied);
}

/** Where the alternate corners of a cube agree, the others are copied from them. Otherwise they are queued. */
export function settleCorners(cube: i32, wanted: i32): void {
  const alike = agree(cube, 3, ALTERNATE_CORNERS, EVEN);
  for (let left = ALTERNATE_CORNERS; left; left &= left - 1) {
    const known = cube + voxelAt(ctz(left), 3);
    const other = known ^ voxelAt(1, 3);
    if (isKnown(other, wanted)) continue;
    copyValue(valueAt(other), valueAt(known));
    enqueueIf(!alike, other);
  }
}

/** Gives the rest of each eight the value of its outer voxel. Where the cube's corners differ, it queues the inner voxels. */
export function settleCube(n: i32, wanted: i32, isId: i32): void {
  const cube = voxelAt(n, 4);
  const guesses = ~voxelsWith(cube, wanted | SKIN) & ~CORNER_BITS;
  const inside = guesses & voxelsWith(cube, INSIDE);
  for (let left = guesses; left; left &= left - 1) {
    const voxel = voxelOfBit(<i32>ctz(left));
    // On each axis the outer voxel is 0 or 3, as the higher bit of the voxel's own is.
    copyValue(valueAt(cube + voxel), valueAt(cube + 3 * ((voxel >> 1) & voxelAt(7, 1))));
  }
  let doubtful = 0;
  const differs = inside != 0 && !agree(cube, 3, ALL_CORNERS, isId ? 0 : toleranceOfBlock());
  if (differs && isId) queueVoxels(cube, inside);
  for (let corner = 0; corner < 8 && differs && !isId; corner++) {
    if (!(inside & eightOf(corner))) continue;
    doubtful |= 1 << corner;
    const inner = cube + voxelAt(corner, 2) + voxelAt(7 - corner, 1);
    enqueueIf(!isKnown(inner, wanted), inner);
  }
  store<u8>(state + n, doubtful, DOUBTFUL);
}

/** Queues the rest of the inside of each of a cube's eights whose two known voxels differ. */
export function settleEights(n: i32): void {
  for (let left = <i32>load<u8>(state + n, DOUBTFUL); left; left &= left - 1) {
    const corner = ctz(left);
    const eight = voxelAt(n, 4) + voxelAt(corner, 2);
    const outer = v128.load(valueAt(eight + voxelAt(corner, 1)));
    const inner = v128.load(valueAt(eight + voxelAt(7 - corner, 1)));
    if (isNarrow(least(outer, inner), most(outer, inner), toleranceOfBlock())) continue;
    for (let k = 0; k < 8; k++) {
      const voxel = eight + voxelAt(k, 1);
      enqueueIf(k != corner && k != 7 - corner && (flagsAt(voxel) & (INSIDE | SKIN)) == INSIDE, voxel);
    }
  }
}

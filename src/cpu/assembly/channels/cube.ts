// Sets of the voxels of a 4³ cube in the block in hand, as the bits of a word in which z runs fastest.
import { enqueueIf, flags } from './block';

/** The corners, and one end of each edge. A plane of x is 16 bits. */
export const CORNER_BITS: u64 = ((<u64>0x9009) << 48) | 0x9009;
export const ALTERNATE_BITS: u64 = ((<u64>0x1008) << 48) | 0x8001;
/** Times the bits of one plane, it gives them in all four. */
const PLANES: u64 = 0x1000100010001;

/** The voxels a step from these: up z, down z, up y, and so on for the ways 0 to 5. */
// @inline
export function stepped(bits: u64, way: i32): u64 {
  const shift = <u64>(1 << (way & 6));
  const lower: u64 = way < 2 ? PLANES * 0x7777 : way < 4 ? PLANES * 0x0fff : ~(<u64>0);
  return way & 1 ? (bits >> shift) & lower : (bits & lower) << shift;
}

/** Counted from the cube's first voxel, in the order of a brick. */
// @inline
export function voxelOfBit(bit: i32): i32 {
  return ((bit & 48) << 2) | ((bit & 12) << 1) | (bit & 3);
}

/** The 2³ voxels nearest to a corner. */
// @inline
export function eightOf(corner: i32): u64 {
  return (<u64>0x330033) << (((corner & 4) << 3) | ((corner & 2) << 2) | ((corner & 1) << 1));
}

/** The voxels that have all of these flags. */
export function voxelsWith(cube: i32, wanted: i32): u64 {
  const mask = i8x16.splat(<i8>wanted);
  let bits: u64 = 0;
  for (let x = 0; x < 4; x++) {
    const at = flags + cube + (x << 6);
    const plane = v128.shuffle<i32>(v128.load(at), v128.load(at, 16), 0, 2, 4, 6);
    bits |= (<u64>i8x16.bitmask(i8x16.eq(v128.and(plane, mask), mask))) << (x << 4);
  }
  return bits;
}

/** They go in eights, each beside the last, which makes compact packets for the search. */
export function queueVoxels(cube: i32, bits: u64): void {
  for (let n = 0; n < 8 && bits != 0; n++) {
    for (let left = bits & eightOf(n ^ (n >> 1)); left; left &= left - 1)
      enqueueIf(true, cube + voxelOfBit(<i32>ctz(left)));
  }
}

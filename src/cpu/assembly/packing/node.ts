// The 16 × 16 × 16 blocks of one of VDB's lower nodes.
import { MASK_BYTES, OUTSIDE_TILE, INSIDE_TILE } from './leaves';

/** A node's outline, in bytes: a bit for each leaf, a bit for each inside tile, and then these. */
const TILES = 512;
const ACTIVE = 1024;
/** For x, y and z, a byte for each of the 16 blocks along it, with a bit for each plane that has an active voxel. */
const PLANES = ACTIVE + 4;

// @inline
function orByte(at: usize, bits: i32): void {
  store<u8>(at, load<u8>(at) | bits);
}

/** Fills `outline`, which is zero at first, and moves the leaves' masks together. Returns how many leaves there are. */
export function outlineNode(summaries: usize, masks: usize, activeTiles: bool, outline: usize): i32 {
  let leaves = 0;
  for (let block = 0; block < 4096; block++) {
    let active = load<i32>(summaries + (block << 3));
    if (active == OUTSIDE_TILE) continue;
    let planes = load<i32>(summaries + (block << 3), 4);
    orByte((active == INSIDE_TILE ? outline + TILES : outline) + (block >> 3), 1 << (block & 7));
    if (active == INSIDE_TILE) {
      if (!activeTiles) continue;
      active = 512;
      planes = -1;
    } else {
      for (let at = 0; at < MASK_BYTES; at += 16)
        v128.store(masks + leaves * MASK_BYTES + at, v128.load(masks + block * MASK_BYTES + at));
      leaves++;
    }
    store<i32>(outline, load<i32>(outline, ACTIVE) + active, ACTIVE);
    orByte(outline + PLANES + (block >> 8), planes);
    orByte(outline + PLANES + 16 + ((block >> 4) & 15), planes >> 8);
    orByte(outline + PLANES + 32 + (block & 15), planes >> 16);
  }
  return leaves;
}

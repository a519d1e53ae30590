// VDB's leaf buffers. A chunk packs its leaves one after another into a region of its own, and gives its length in `lengths`.
import { encodeValues } from './encode';
import { copyLoosely } from './lz4';

export const MASK_BYTES = 64;
/** A thread's scratch: the mask of voxels that are not negative, the eight bricks under a leaf, its active values, then the encoder's own. */
const PIECES = MASK_BYTES;
const VALUES = PIECES + 64;
const ENCODER = VALUES + 3 * 2048 + 64;
const SCRATCH_BYTES = 20480;
/** A node's blocks overlap this many cells along each axis. */
const CELLS = 17;

/** What a leaf's inactive voxels hold: the background, minus that, or either by a mask. */
const BACKGROUND = 0;
const NEGATIVE = 1;
const EITHER = 3;
export const OUTSIDE_TILE = -1;
export const INSIDE_TILE = -2;

/** A leaf's summary: its active voxels or its tile, then for x, y and z a byte with a bit for each plane that has any. */
function summarize(mask: usize, count: i32, summary: usize): void {
  let alongX = 0;
  let rows: u64 = 0;
  for (let x = 0; x < 8; x++) {
    const plane = load<u64>(mask + (x << 3));
    alongX |= i32(plane != 0) << x;
    rows |= plane;
  }
  let alongY = 0;
  let alongZ = 0;
  for (let y = 0; y < 8; y++) {
    const row = <i32>(rows >> (y << 3)) & 255;
    alongY |= i32(row != 0) << y;
    alongZ |= row;
  }
  store<i32>(summary, count);
  store<i32>(summary, alongX | (alongY << 8) | (alongZ << 16), 4);
}

/** Appends the lanes that `bits` picks. `picks` holds a swizzle for each of the 16 choices. */
// @inline
function append(at: usize, four: v128, bits: i32, picks: usize): usize {
  v128.store(at, i8x16.swizzle(four, v128.load(picks + (bits << 4))));
  return at + (popcnt(bits) << 2);
}

/** Where in a node's table the brick at this corner of a block lies: x is bit 4, y bit 2 and z bit 1. */
// @inline
function stepTo(corner: i32): i32 {
  return (((corner >> 2) * CELLS + ((corner >> 1) & 1)) * CELLS + (corner & 1)) << 2;
}

/** The tile that all the cells under a block are, or 0. It reads the second cell alone along the axes in `aligned`. */
// @inline
function tileUnder(cells: usize, aligned: i32): i32 {
  const tile = load<i32>(cells + stepTo(aligned));
  if (tile >= 0) return 0;
  for (let corner = (aligned + 1) | aligned; corner < 8; corner = (corner + 1) | aligned)
    if (load<i32>(cells + stepTo(corner)) != tile) return 0;
  return tile;
}

// @inline
function brickAt(cell: usize, bricks: usize, tiles: usize): usize {
  const slot = load<i32>(cell);
  return slot >= 0 ? bricks + (slot << 11) : tiles + ((slot - INSIDE_TILE) << 11);
}

/**
 * The leaves of a volume's own values in one lower node. A chunk is a layer of 256 blocks. `table` has the slots of the cells
 * under the node, and `tiles` a brick for the inside tile and one for the outside. A block starts `skip` voxels into its first
 * cell, from 1 to 8, and the grid ends at `end` in the node. A voxel is active unless it holds the background, or minus that if `signed`.
 */
export function packNode(
  chunk: i32,
  thread: i32,
  table: usize,
  bricks: usize,
  tiles: usize,
  skipX: i32,
  skipY: i32,
  skipZ: i32,
  endX: i32,
  endY: i32,
  endZ: i32,
  background: f32,
  signed: i32,
  picks: usize,
  half: i32,
  compress: i32,
  masks: usize,
  summaries: usize,
  regions: usize,
  regionBytes: i32,
  lengths: usize,
  scratches: usize,
): void {
  const scratch = scratches + thread * SCRATCH_BYTES;
  const outside = f32x4.splat(background);
  const firstLanes = i32x4(0, 1, 2, 3);
  const lastLanes = i32x4(4, 5, 6, 7);
  const firstIsLow = i32x4.lt_s(firstLanes, i32x4.splat(8 - skipZ));
  const lastIsLow = i32x4.lt_s(lastLanes, i32x4.splat(8 - skipZ));
  const region = regions + chunk * regionBytes;
  let at = region;
  const aligned = ((skipX >> 3) << 2) | ((skipY >> 3) << 1) | (skipZ >> 3);
  for (let leaf = chunk << 8; leaf < (chunk + 1) << 8; leaf++) {
    const cells = table + (((chunk * CELLS + ((leaf >> 4) & 15)) * CELLS + (leaf & 15)) << 2);
    const mask = masks + leaf * MASK_BYTES;
    const roomX = endX - (chunk << 3);
    const roomY = endY - ((leaf >> 1) & 120);
    const roomZ = endZ - ((leaf & 15) << 3);
    const isWhole = min(min(roomX, roomY), roomZ) >= 8;
    const tile = tileUnder(cells, aligned);
    if (tile == OUTSIDE_TILE || (tile == INSIDE_TILE && isWhole)) {
      store<i32>(summaries + (leaf << 3), tile);
      continue;
    }
    for (let corner = 0; corner < 8; corner++)
      store<usize>(scratch + (corner << 2), brickAt(cells + stepTo(corner), bricks, tiles), PIECES);
    let end = scratch + VALUES;
    let negative = 0;
    let positive = 0;
    for (let row = 0; row < 64; row++) {
      const x = (row >> 3) + skipX;
      const y = (row & 7) + skipY;
      const piece = scratch + ((x >> 3) << 4) + ((y >> 3) << 3);
      const offset = ((x & 7) << 8) + ((y & 7) << 5) + (skipZ << 2);
      // Both loads run past their row, into lanes that are not taken.
      const low = load<usize>(piece, PIECES) + offset;
      const high = load<usize>(piece, PIECES + 4) + offset - 32;
      let first = v128.bitselect(v128.load(low), v128.load(high), firstIsLow);
      let last = v128.bitselect(v128.load(low, 16), v128.load(high, 16), lastIsLow);
      if (!isWhole) {
        const room = i32x4.splat(row >> 3 < roomX && (row & 7) < roomY ? roomZ : 0);
        first = v128.bitselect(first, outside, i32x4.lt_s(firstLanes, room));
        last = v128.bitselect(last, outside, i32x4.lt_s(lastLanes, room));
      }
      const firstOn = i32x4.bitmask(signed ? f32x4.lt(f32x4.abs(first), outside) : i32x4.ne(first, outside));
      const lastOn = i32x4.bitmask(signed ? f32x4.lt(f32x4.abs(last), outside) : i32x4.ne(last, outside));
      end = append(append(end, first, firstOn, picks), last, lastOn, picks);
      const on = firstOn | (lastOn << 4);
      const below = (i32x4.bitmask(first) | (i32x4.bitmask(last) << 4)) & -signed;
      store<u8>(mask + row, on);
      store<u8>(scratch + row, ~below);
      negative |= below & ~on;
      positive |= 255 & ~below & ~on;
    }
    const active = <i32>(end - scratch - VALUES) >> 2;
    const code = negative ? (positive ? EITHER : NEGATIVE) : BACKGROUND;
    const isTile = active == 0 && code != EITHER;
    summarize(mask, isTile ? (negative ? INSIDE_TILE : OUTSIDE_TILE) : active, summaries + (leaf << 3));
    if (isTile) continue;
    copyLoosely(at, mask, MASK_BYTES);
    store<u8>(at + MASK_BYTES, code);
    at += MASK_BYTES + 1;
    if (code == EITHER) {
      copyLoosely(at, scratch, MASK_BYTES);
      at += MASK_BYTES;
    }
    at += encodeValues(scratch + VALUES, active, half, compress, at, scratch + ENCODER);
  }
  store<i32>(lengths + (chunk << 2), <i32>(at - region));
}

/** Leaves of a channel, whose blocks hold `width` words a voxel. A voxel is active if its flags have the bit `flag`. */
export function packBlocks(
  chunk: i32,
  thread: i32,
  chunkSize: i32,
  count: i32,
  blocks: usize,
  width: i32,
  flags: usize,
  flag: i32,
  half: i32,
  compress: i32,
  masks: usize,
  summaries: usize,
  regions: usize,
  regionBytes: i32,
  lengths: usize,
  scratches: usize,
): void {
  const scratch = scratches + thread * SCRATCH_BYTES;
  const size = width << 2;
  const region = regions + chunk * regionBytes;
  let at = region;
  for (let leaf = chunk * chunkSize; leaf < min((chunk + 1) * chunkSize, count); leaf++) {
    const mask = masks + leaf * MASK_BYTES;
    let end = scratch + VALUES;
    for (let first = 0; first < 512; first += 16) {
      const voxel = (leaf << 9) + first;
      const on = i8x16.bitmask(i8x16.ne(v128.and(v128.load(flags + voxel), i8x16.splat(<i8>flag)), i8x16.splat(0)));
      store<u16>(mask + (first >> 3), on);
      for (let left = on; left; left &= left - 1) {
        v128.store(end, v128.load(blocks + (voxel + ctz(left)) * size));
        end += size;
      }
    }
    const active = <i32>(end - scratch - VALUES) / size;
    summarize(mask, active ? active : OUTSIDE_TILE, summaries + (leaf << 3));
    if (!active) continue;
    copyLoosely(at, mask, MASK_BYTES);
    store<u8>(at + MASK_BYTES, BACKGROUND);
    at += MASK_BYTES + 1;
    at += encodeValues(scratch + VALUES, active * width, half, compress, at, scratch + ENCODER);
  }
  store<i32>(lengths + (chunk << 2), <i32>(at - region));
}

// Fills blocks in steps. Each takes in the values that were looked up since the last, and queues the next voxels.
import {
  closeBlock,
  flags,
  flagsAt,
  openBlock,
  state,
  STATE_BYTES,
  valueAt,
  valueBytes,
  values,
  voxelAt,
} from './block';
import { queueVoxels, voxelsWith } from './cube';
import {
  ANY,
  OPEN_CUBES,
  queueBlockCorners,
  settleBlock,
  settleCorners,
  settleCube,
  settleEights,
  settleOuterSkin,
} from './refine';
import { INSIDE, readFlags, SKIN, useRelief } from './relief';
import { packedOf } from './srgb';

/** In the order of `STEPS` in src/cpu/channels/fill.ts. */
export const EVERY_VOXEL = 0;
export const BLOCK_CORNERS = 1;
const CUBES = 2;
const CUBE_CORNERS = 3;
const INNER_VOXELS = 4;
const EIGHTS = 5;
export const FINISH = 6;

/** Whether all voxels have the flags `wanted`, and one value. */
function isEven(wanted: i32): bool {
  const mask = i8x16.splat(<i8>wanted);
  for (let at = flags; at < flags + 512; at += 16) if (v128.any_true(v128.andnot(mask, v128.load(at)))) return false;
  const last = valueAt(511) - 16;
  for (let at = values; at < last + 16; at += 16)
    if (v128.any_true(v128.xor(v128.load(min(at, last)), v128.load(min(at, last) + valueBytes)))) return false;
  return true;
}

/** Colours come in runs, so each is converted once. */
function packColours(tables: usize, words: usize): void {
  let before = v128.load(values);
  let packed = packedOf(tables, before);
  for (let voxel = 0; voxel < 512; voxel++) {
    const colour = v128.load(values + voxel * 12);
    if ((i32x4.bitmask(i32x4.eq(colour, before)) & 7) != 7) packed = packedOf(tables, (before = colour));
    store<u32>(words + (voxel << 2), packed | (flagsAt(voxel) << 24));
  }
}

function settleIds(words: usize): void {
  for (let voxel = 0; voxel < 512; voxel++) {
    const id: f32 = flagsAt(voxel) & INSIDE ? load<f32>(valueAt(voxel)) : 0;
    store<f32>(valueAt(voxel), id);
    store<i32>(words + (voxel << 2), <i32>id);
  }
}

/**
 * The record `filling` holds the constants below, and the relief. `wanted` is the flag of the voxels that count, or 0 for all. Without
 * `tables`, colours are not packed into `words`.
 */
export function fillStep(
  chunk: i32,
  _thread: i32,
  chunkSize: i32,
  count: i32,
  step: i32,
  filling: usize,
  corners: usize,
  states: usize,
  found: usize,
): void {
  const wanted = load<i32>(filling);
  const isId = load<i32>(filling, 4);
  const width = load<i32>(filling, 8);
  const allFlags = load<usize>(filling, 12);
  const allValues = load<usize>(filling, 16);
  const words = load<usize>(filling, 20);
  const even = load<usize>(filling, 24);
  const tables = load<usize>(filling, 28);
  useRelief(load<usize>(filling, 32));
  const isFirst = step == EVERY_VOXEL || step == BLOCK_CORNERS;
  for (let block = chunk * chunkSize; block < min((chunk + 1) * chunkSize, count); block++) {
    const own = allValues + ((block * width) << 11);
    openBlock(states + block * STATE_BYTES, allFlags + (block << 9), own, width, isFirst ? 0 : found);
    if (isFirst) {
      const corner = corners + block * 12;
      store<i32>(state, readFlags(load<i32>(corner), load<i32>(corner, 4), load<i32>(corner, 8), flags), ANY);
      store<i32>(state, 0, OPEN_CUBES);
    }
    const counts = !wanted || (load<i32>(state, ANY) & wanted) != 0;
    if (step == FINISH) {
      if (isId) settleIds(words + (block << 11));
      else if (tables) packColours(tables, words + (block << 11));
      store<u8>(even + block, <i32>isEven(wanted));
    } else if (step == EVERY_VOXEL) {
      for (let n = 0; n < 8 && counts; n++) queueVoxels(voxelAt(n, 4), voxelsWith(voxelAt(n, 4), wanted));
    } else if (step == BLOCK_CORNERS) {
      if (counts) queueBlockCorners(isId);
    } else if (step == CUBES) {
      if (counts) settleBlock(wanted, isId);
    } else {
      if (step == CUBE_CORNERS && wanted != INSIDE && load<i32>(state, ANY) & SKIN)
        for (let n = 0; n < 8; n++) settleOuterSkin(voxelAt(n, 4));
      for (let left = load<i32>(state, OPEN_CUBES); left; left &= left - 1) {
        if (step == CUBE_CORNERS) settleCorners(voxelAt(ctz(left), 4), wanted);
        else if (step == INNER_VOXELS) settleCube(ctz(left), wanted, isId);
        else if (step == EIGHTS) settleEights(ctz(left));
      }
    }
    closeBlock();
  }
}

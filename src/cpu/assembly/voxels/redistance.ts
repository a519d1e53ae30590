// Puts measured distances into a block's bricks.
import { least, most, mul, splat } from '../shared/lanes';
import { distances, reach, reached, searchBlock, useScratch, wanted } from './nearest-points';
import {
  BLOCK,
  blocksY,
  blocksZ,
  BOUND,
  BRICK,
  BRICK_BYTES,
  brickOf,
  cellAt,
  EXACT,
  INSIDE_TILE,
  isChosen,
  meaning,
  outside,
  settled,
  slotOf,
  useVolume,
  voxelSize,
} from './volume';

/** What became of a cell that is neither a new brick nor a tile. */
const UNCHANGED = -3;

/**
 * Measures the block `first + chunk` on each side that has a set of points. For each of its 64 cells it writes, in the chunk's
 * part of `results`, the cell's index and what became of it, and in that of `output` the new brick.
 */
export function redistanceBlock(
  chunk: i32,
  thread: i32,
  volume: usize,
  first: i32,
  innerSet: usize,
  outerSet: usize,
  cells: usize,
  results: usize,
  output: usize,
  scratch: usize,
  scratchBytes: usize,
): void {
  useVolume(volume);
  useScratch(scratch + <usize>thread * scratchBytes);
  const block = first + chunk;
  const x = (block / (blocksY * blocksZ)) * BLOCK;
  const y = ((block / blocksZ) % blocksY) * BLOCK;
  const z = (block % blocksZ) * BLOCK;
  results += chunk << 9;
  output += <usize>chunk * 64 * BRICK_BYTES;
  for (let cell = 0; cell < 64; cell++) {
    const index = cellAt(x + ((cell >> 4) << 3), y + (((cell >> 2) & 3) << 3), z + ((cell & 3) << 3));
    store<i32>(results + (cell << 3), isChosen(cells, index) ? index : -1);
    store<i32>(results + (cell << 3), UNCHANGED, 4);
  }
  if (innerSet) measureSide(innerSet, true, x, y, z, results, output);
  if (outerSet) measureSide(outerSet, false, x, y, z, results, output);
  for (let cell = 0; cell < 64; cell++) {
    const result = results + (cell << 3);
    if (load<i32>(result, 4) == BRICK) store<i32>(result, settled(output + <usize>cell * BRICK_BYTES, outside), 4);
  }
}

function measureSide(set: usize, inward: bool, x: i32, y: i32, z: i32, results: usize, output: usize): void {
  let any = 0;
  for (let cell = 0; cell < 64; cell++) {
    const index = load<i32>(results + (cell << 3));
    const runs = index < 0 ? 0 : runsToMeasure(slotOf(index), inward);
    store<u8>(wanted + cell, runs);
    any |= runs;
  }
  if (!any) return;
  searchBlock(set, x, y, z, <f32>(outside / voxelSize));
  for (let cell = 0; cell < 64; cell++) {
    const result = results + (cell << 3);
    const slot = slotOf(load<i32>(result));
    if (!load<u8>(wanted + cell) || (slot < 0 && !load<u8>(reached + cell))) continue;
    const brick = output + <usize>cell * BRICK_BYTES;
    merge(load<i32>(result, 4) == BRICK ? brick : brickOf(slot), distances + reach(cell), inward, brick);
    store<i32>(result, BRICK, 4);
  }
}

/** The lanes that are on this side, and whose distance is not known. */
// @inline
function toMeasure(values: v128, inward: bool): v128 {
  const onSide = inward ? f32x4.lt(values, splat(0)) : f32x4.ge(values, splat(0));
  const size = f32x4.abs(values);
  if (meaning == EXACT) return v128.and(onSide, f32x4.ge(size, splat(outside)));
  return meaning == BOUND ? v128.and(onSide, f32x4.lt(size, splat(outside))) : onSide;
}

function runsToMeasure(slot: i32, inward: bool): i32 {
  if (slot < 0) return (slot == INSIDE_TILE) == inward && meaning != BOUND ? 255 : 0;
  const brick = brickOf(slot);
  let runs = 0;
  for (let n = 0; n < 128; n++) {
    const run = ((n >> 4) & 4) | ((n >> 2) & 2) | (n & 1);
    runs |= (<i32>v128.any_true(toMeasure(v128.load(brick + (n << 4)), inward))) << run;
  }
  return runs;
}

function merge(source: usize, measured: usize, inward: bool, target: usize): void {
  // No voxel may come to lie on the surface, where it would lose its side.
  const smallest = splat(<f32>(1e-6 * voxelSize));
  for (let at: usize = 0; at < BRICK_BYTES; at += 16) {
    const values = v128.load(source + at);
    const floor = meaning == BOUND ? f32x4.abs(values) : smallest;
    const size = least(most(mul(v128.load(measured + at), splat(<f32>voxelSize)), floor), splat(outside));
    v128.store(target + at, v128.bitselect(inward ? f32x4.neg(size) : size, values, toMeasure(values, inward)));
  }
}

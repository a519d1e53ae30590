// The volume in hand. Each thread has its own instance of the module, and so its own copy of these.
import { splat } from '../shared/lanes';

export const BRICK_BYTES: usize = 2048;
export const BRICK = 0;
export const OUTSIDE_TILE = -1;
export const INSIDE_TILE = -2;
/** The threads share out blocks of 4³ cells, which have this many voxels along a side. */
export const BLOCK = 32;
export const BLOCK_VOXELS = 32768;

/** What the values mean: see `Meaning` in src/compute/voxel-kernels.ts. */
export const EXACT = 0;
export const BOUND = 1;
export const SIGN = 2;

let slots: usize = 0;
let bricks: usize = 0;
export let sizeX = 0;
export let sizeY = 0;
export let sizeZ = 0;
export let blocksX = 0;
export let blocksY = 0;
export let blocksZ = 0;
export let meaning = 0;
export let outside: f32 = 0;
export let voxelSize: f64 = 0;

/** The record is eight float64. Before the first brick lie two more: an inside tile's, then an outside tile's. */
export function useVolume(record: usize): void {
  slots = <usize>load<f64>(record);
  bricks = <usize>load<f64>(record, 8);
  sizeX = <i32>load<f64>(record, 16);
  sizeY = <i32>load<f64>(record, 24);
  sizeZ = <i32>load<f64>(record, 32);
  meaning = <i32>load<f64>(record, 40);
  outside = <f32>load<f64>(record, 48);
  voxelSize = load<f64>(record, 56);
  blocksX = (sizeX + BLOCK - 1) / BLOCK;
  blocksY = (sizeY + BLOCK - 1) / BLOCK;
  blocksZ = (sizeZ + BLOCK - 1) / BLOCK;
}

/** The index of the cell that holds a voxel, or −1 beyond the grid. */
// @inline
export function cellAt(x: i32, y: i32, z: i32): i32 {
  if (<u32>x >= <u32>sizeX || <u32>y >= <u32>sizeY || <u32>z >= <u32>sizeZ) return -1;
  return ((x >> 3) * ((sizeY + 7) >> 3) + (y >> 3)) * ((sizeZ + 7) >> 3) + (z >> 3);
}

// @inline
export function slotOf(cell: i32): i32 {
  return cell < 0 ? OUTSIDE_TILE : load<i32>(slots + (cell << 2));
}

// @inline
export function brickOf(slot: i32): usize {
  return bricks + <usize>slot * BRICK_BYTES;
}

/** Whether a cell is in the grid and in a mask of a byte for each cell. The address 0 stands for all. */
// @inline
export function isChosen(mask: usize, cell: i32): bool {
  return cell >= 0 && (mask == 0 || load<u8>(mask + cell) != 0);
}

/** The tile that a brick is all of, or `BRICK`. */
export function settled(brick: usize, limit: f32): i32 {
  const first = load<f32>(brick);
  if (abs(first) != limit) return BRICK;
  for (let at = brick; at < brick + BRICK_BYTES; at += 16)
    if (v128.any_true(f32x4.ne(v128.load(at), splat(first)))) return BRICK;
  return first < 0 ? INSIDE_TILE : OUTSIDE_TILE;
}

// The volume that is being meshed, and what has been made of it so far. Voxel (i, j, k) lies at (i, j, k).

/** Items in a chunk of the kernels that go through a list. As `LIST_CHUNK` of cpu/meshing/marched.ts. */
const LIST_CHUNK = 2048;
const OUTSIDE_TILE = -1;

/** In the order of `SIDES` there. */
export const BELOW = 0;
export const ABOVE = 1;
export const BEYOND = 2;
export const FILLED = 3;

let slots: usize = 0;
let bricks: usize = 0;
let outside: f32 = 0;
let inside: f32 = 0;
let perVoxel: f64 = 0;
export let sizeX = 0;
export let sizeY = 0;
export let sizeZ = 0;
export let level: f64 = 0;
/** Which values are inside. */
export let side = 0;
/** See cubes.ts for the first three, and crossings.ts for the others. */
export let cases: usize = 0;
export let blocks: usize = 0;
export let cubes: usize = 0;
export let crossings: usize = 0;
export let normals: usize = 0;

/** The record is float64, in the order of `FIELDS` in cpu/meshing/marched.ts. */
export function useLattice(record: usize): void {
  slots = <usize>load<f64>(record);
  bricks = <usize>load<f64>(record, 8);
  outside = <f32>load<f64>(record, 16);
  inside = <f32>load<f64>(record, 24);
  perVoxel = 1 / load<f64>(record, 32);
  sizeX = <i32>load<f64>(record, 40);
  sizeY = <i32>load<f64>(record, 48);
  sizeZ = <i32>load<f64>(record, 56);
  level = load<f64>(record, 64);
  side = <i32>load<f64>(record, 72);
  cases = <usize>load<f64>(record, 80);
  blocks = <usize>load<f64>(record, 88);
  cubes = <usize>load<f64>(record, 96);
  crossings = <usize>load<f64>(record, 104);
  normals = <usize>load<f64>(record, 112);
}

// @inline
export function chunkStart(chunk: i32): i32 {
  return chunk * LIST_CHUNK;
}

// @inline
export function chunkEnd(chunk: i32, count: i32): i32 {
  return min((chunk + 1) * LIST_CHUNK, count);
}

// @inline
export function onAxis<T>(axis: i32, x: T, y: T, z: T): T {
  return select<T>(x, select<T>(y, z, axis === 1), axis === 0);
}

// @inline
export function isInGrid(x: i32, y: i32, z: i32): bool {
  return <u32>x < <u32>sizeX && <u32>y < <u32>sizeY && <u32>z < <u32>sizeZ;
}

/** Of the cell that holds a voxel, also beyond the grid. */
// @inline
export function slotAt(x: i32, y: i32, z: i32): i32 {
  if (!isInGrid(x, y, z)) return OUTSIDE_TILE;
  return load<i32>(slots + ((((x >> 3) * ((sizeY + 7) >> 3) + (y >> 3)) * ((sizeZ + 7) >> 3) + (z >> 3)) << 2));
}

// @inline
export function tileValue(slot: i32): f32 {
  return select<f32>(outside, inside, slot === OUTSIDE_TILE);
}

/** The address of the 8 voxels along z, in a brick. */
// @inline
export function rowOf(slot: i32, x: i32, y: i32): usize {
  return bricks + ((<usize>slot) << 11) + ((x & 7) << 8) + ((y & 7) << 5);
}

/** How far a voxel's value is from the level: negative inside. As `heightOver` of volume/ops/isolevel.ts. */
export function heightAt(x: i32, y: i32, z: i32): f64 {
  const slot = slotAt(x, y, z);
  const value = <f64>(slot < 0 ? tileValue(slot) : load<f32>(rowOf(slot, x, y) + ((z & 7) << 2)));
  if (side === BELOW) return value - level;
  if (side === FILLED) return value > level ? -0.5 : 0.5;
  return level - (side === ABOVE ? value : abs(value));
}

// @inline
export function inVoxels(length: f64): f64 {
  return length * perVoxel;
}

/** Of a signed distance, in voxels. */
// @inline
export function distanceAt(x: i32, y: i32, z: i32): f64 {
  return inVoxels(heightAt(x, y, z));
}

// The block of 8³ voxels in hand while it is filled, with the queue of its voxels that are to be looked up.
import { least, most, splat } from '../shared/lanes';

/** A block's state: the length of its queue, the place of that among all points, what the steps remember, and the queue. */
export const STATE_BYTES = 1088;
const QUEUED = 0;
const FIRST = 4;
export const NOTES = 8;
const QUEUE = 64;

export let state: usize = 0;
export let flags: usize = 0;
export let values: usize = 0;
/** Of a voxel's value: 4 or 12. */
export let valueBytes: usize = 0;
let queueEnd: usize = 0;

// @inline
export function valueAt(voxel: i32): usize {
  return values + <usize>voxel * valueBytes;
}

// @inline
export function flagsAt(voxel: i32): i32 {
  return load<u8>(flags + voxel);
}

// @inline
export function copyValue(to: usize, from: usize): void {
  store<u32>(to, load<u32>(from));
  if (valueBytes > 4) store<u64>(to, load<u64>(from, 4), 4);
}

/** Takes a block in hand with an empty queue. With `found`, the values of the queue that it had are first put in their places. */
export function openBlock(ownState: usize, ownFlags: usize, ownValues: usize, width: i32, found: usize): void {
  state = ownState;
  flags = ownFlags;
  values = ownValues;
  valueBytes = width << 2;
  queueEnd = state + QUEUE;
  const from = found + load<usize>(state, FIRST) * valueBytes;
  for (let n: usize = 0; found && n < load<usize>(state, QUEUED); n++)
    copyValue(valueAt(load<u16>(state + (n << 1), QUEUE)), from + n * valueBytes);
}

// @inline
export function closeBlock(): void {
  store<usize>(state, (queueEnd - state - QUEUE) >> 1, QUEUED);
}

/** It has no branch, which a surface would make hard to predict. */
// @inline
export function enqueueIf(isWanted: bool, voxel: i32): void {
  if (queueEnd == state + STATE_BYTES) return;
  store<u16>(queueEnd, voxel);
  queueEnd += (<usize>isWanted) << 1;
}

/** Whether the values from `low` to `high` are within `tolerance` as square roots, which for colours is close to sRGB. */
// @inline
export function isNarrow(low: v128, high: v128, tolerance: f32): bool {
  const near = f32x4.le(f32x4.sub(f32x4.sqrt(high), f32x4.sqrt(low)), splat(tolerance));
  const lanes = valueBytes > 4 ? 7 : 1;
  return (i32x4.bitmask(v128.or(near, f32x4.eq(low, high))) & lanes) == lanes;
}

/** The voxel `step` along each axis whose bit is set in `corner`. */
// @inline
export function voxelAt(corner: i32, step: i32): i32 {
  return step * (((corner & 4) << 4) | ((corner & 2) << 2) | (corner & 1));
}

/** Whether those of a box's corners agree that have a bit in `corners`. */
export function agree(first: i32, step: i32, corners: i32, tolerance: f32): bool {
  let low = splat(Infinity);
  let high = splat(-Infinity);
  for (let left = corners; left; left &= left - 1) {
    const value = v128.load(valueAt(first + voxelAt(ctz(left), step)));
    low = least(low, value);
    high = most(high, value);
  }
  return isNarrow(low, high, tolerance);
}

/** Writes the centres of all queued voxels as float64, and counts them. `lattice` is the grid's origin and its voxel size. */
export function listPoints(count: i32, corners: usize, states: usize, lattice: usize, points: usize): i32 {
  const origin = v128.load(lattice);
  const size = v128.load64_splat(lattice, 24);
  let at = points;
  for (let block = 0; block < count; block++) {
    const own = states + block * STATE_BYTES;
    const corner = v128.load(corners + block * 12);
    store<usize>(own, (at - points) / 24, FIRST);
    for (let n: usize = 0; n < load<usize>(own, QUEUED); n++, at += 24) {
      const voxel = <i32>load<u16>(own + (n << 1), QUEUE);
      const index = i32x4.add(corner, i32x4(voxel >> 6, (voxel >> 3) & 7, voxel & 7, 0));
      v128.store(at, f64x2.add(origin, f64x2.mul(f64x2.convert_low_i32x4_s(index), size)));
      store<f64>(at, load<f64>(lattice, 16) + <f64>i32x4.extract_lane(index, 2) * load<f64>(lattice, 24), 16);
    }
  }
  return <i32>((at - points) / 24);
}

// As in src/volume/volume.ts: a cell's slot is a brick's number or one of these.
export const OUTSIDE_TILE = -1;
export const INSIDE_TILE = -2;

/** The next brick of a store whose first i32 counts them, or −1 when it is full. The count then tells the caller. */
// @inline
export function claimBrick(counter: usize, capacity: i32): i32 {
  const brick = atomic.add<i32>(counter, 1);
  return brick < capacity ? brick : -1;
}

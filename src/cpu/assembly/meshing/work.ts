// What a thread has in hand while it edits one box: the box's triangles, and its own scratch memory.
import { nameOf } from './boxes';
import { cornerOf, homeOf, useMesh } from './half-edges';

/** The most triangles that an edit replaces, and so the most around a vertex that can be removed. */
export const LARGEST_PATCH = 64;

/** The name of the box. */
export let home = 0;
/** The triangles that may reach it. */
export let members: usize = 0;
export let memberCount = 0;

/** Arrays with up to 64 bytes for each triangle of a patch. */
export let oldTriangles: usize = 0;
export let newTriangles: usize = 0;
export let ring: usize = 0;
export let frames: usize = 0;
export let cursors: usize = 0;
export let stack: usize = 0;
export let levels: usize = 0;
export let histogram: usize = 0;
/** Arrays as long as the box has triangles: with 16, 16, 4 and under 96 bytes for each. */
export let sorting: usize = 0;
export let queue: usize = 0;
export let found: usize = 0;
export let nodes: usize = 0;

const SMALL = 64 * LARGEST_PATCH;
const FIXED = 8 * SMALL;

/** The scratch memory that a thread needs for boxes of up to `capacity` triangles. */
export function scratchBytes(capacity: i32): u32 {
  return FIXED + 132 * ((capacity + 127) & ~63);
}

/** `boxes` holds, for each chunk, its box's number, and where its triangles begin and end in `items`. */
export function openBox(
  chunk: i32,
  thread: i32,
  mesh: usize,
  across: i32,
  boxes: usize,
  items: usize,
  scratches: usize,
  capacity: i32,
): void {
  useMesh(mesh);
  const box = boxes + 12 * chunk;
  home = nameOf(load<i32>(box), across);
  members = items + 4 * load<u32>(box, 4);
  memberCount = load<i32>(box, 8) - load<i32>(box, 4);

  const room = (capacity + 127) & ~63;
  oldTriangles = scratches + thread * scratchBytes(capacity);
  newTriangles = oldTriangles + SMALL;
  ring = newTriangles + SMALL;
  frames = ring + SMALL;
  stack = frames + SMALL;
  levels = stack + SMALL;
  histogram = levels + SMALL;
  cursors = histogram + SMALL;
  sorting = oldTriangles + FIXED;
  queue = sorting + 16 * room;
  found = queue + 16 * room;
  nodes = found + 4 * room;
}

// @inline
export function itemAt(list: usize, index: i32): i32 {
  return load<i32>(list + ((<usize>index) << 2));
}

// @inline
export function setItem(list: usize, index: i32, value: i32): void {
  store<i32>(list + ((<usize>index) << 2), value);
}

// @inline
export function isOwned(triangle: i32): bool {
  return (
    homeOf(cornerOf(triangle, 0)) === home &&
    homeOf(cornerOf(triangle, 1)) === home &&
    homeOf(cornerOf(triangle, 2)) === home
  );
}

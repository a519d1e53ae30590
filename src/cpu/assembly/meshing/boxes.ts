// Threads edit the mesh a box of space at a time. A box owns the triangles that lie wholly in it, and what it makes of
// them stays in it. Triangles that cross a wall stay as they are, and are obstacles in every box that they may reach.
import { add, mul, splat } from '../shared/lanes';
import { cornerOf, homeOf, isLive, positionOf, setHome, triangleCount, useMesh, vertexCount } from './half-edges';
import { chunkEnd, chunkStart } from './lattice';

/** What stands in the roll for the box of a triangle that has no one box. */
const SPARE = -1;
const AT_WALL = -2;

/** A box is named by its three indices, a byte each. Boxes are `size` wide, and the first begins at −`shift`. */
export function findHomes(chunk: i32, _thread: i32, mesh: usize, size: f32, shift: f32): void {
  useMesh(mesh);
  for (let vertex = chunkStart(chunk); vertex < chunkEnd(chunk, vertexCount); vertex++) {
    const index = i32x4.trunc_sat_f32x4_s(mul(add(positionOf(vertex), splat(shift)), splat(1 / size)));
    const halves = i16x8.narrow_i32x4_s(index, index);
    setHome(vertex, i32x4.extract_lane(i8x16.narrow_i16x8_u(halves, halves), 0) & 0xffffff);
  }
}

/** The name of box number `box`, among `across`³. */
// @inline
export function nameOf(box: i32, across: i32): i32 {
  return (box % across) | (((box / across) % across) << 8) | ((box / across / across) << 16);
}

/** The number of the box with this name. */
// @inline
export function numberOf(name: i32, across: i32): i32 {
  return ((name >> 16) * across + ((name >> 8) & 255)) * across + (name & 255);
}

/**
 * Keeps a roll of the triangles, so that those that are gone cost nothing. Each chunk has a word of `lengths`, at first
 * −1 for all of its triangles, and its own part of `roll`, with two words for each: its number and that of its box.
 */
export function findOwners(
  chunk: i32,
  _thread: i32,
  mesh: usize,
  firstSpare: i32,
  across: i32,
  roll: usize,
  lengths: usize,
): void {
  useMesh(mesh);
  const first = chunkStart(chunk);
  const length = load<i32>(lengths + 4 * chunk);
  let kept = first;
  for (let n = first, end = length < 0 ? chunkEnd(chunk, triangleCount) : first + length; n < end; n++) {
    const triangle = length < 0 ? n : load<i32>(roll + 8 * n);
    let owner = SPARE;
    if (isLive(triangle)) {
      const name = homeOf(cornerOf(triangle, 0));
      const apart = (name ^ homeOf(cornerOf(triangle, 1))) | (name ^ homeOf(cornerOf(triangle, 2)));
      owner = apart ? AT_WALL : numberOf(name, across);
    } else if (triangle < firstSpare) continue;
    store<i32>(roll + 8 * kept, triangle);
    store<i32>(roll + 8 * kept++, owner, 4);
  }
  store<i32>(lengths + 4 * chunk, kept - first);
}

/** Adds 1 to a box's cursor for each triangle of a chunk that may reach it. With `items`, it first lists the triangle there. */
export function binTriangles(
  mesh: usize,
  part: i32,
  across: i32,
  roll: usize,
  lengths: usize,
  cursors: usize,
  items: usize,
): void {
  useMesh(mesh);
  for (let n = chunkStart(part), end = n + load<i32>(lengths + 4 * part); n < end; n++) {
    const triangle = load<i32>(roll + 8 * n);
    const owner = load<i32>(roll + 8 * n, 4);
    if (owner >= 0) list(triangle, owner, cursors, items);
    if (owner !== AT_WALL) continue;
    const a = i32x4.splat(homeOf(cornerOf(triangle, 0)));
    const b = i32x4.splat(homeOf(cornerOf(triangle, 1)));
    const c = i32x4.splat(homeOf(cornerOf(triangle, 2)));
    const low = i32x4.extract_lane(i8x16.min_u(a, i8x16.min_u(b, c)), 0);
    const high = i32x4.extract_lane(i8x16.max_u(a, i8x16.max_u(b, c)), 0);
    for (let z = low >> 16; z <= high >> 16; z++) {
      for (let y = (low >> 8) & 255; y <= ((high >> 8) & 255); y++) {
        for (let x = low & 255; x <= (high & 255); x++) list(triangle, (z * across + y) * across + x, cursors, items);
      }
    }
  }
}

// @inline
export function list(item: i32, box: i32, cursors: usize, items: usize): void {
  const place = load<u32>(cursors + 4 * box);
  if (items) store<i32>(items + 4 * place, item);
  store<u32>(cursors + 4 * box, place + 1);
}

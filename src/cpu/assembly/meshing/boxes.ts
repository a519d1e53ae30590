// Threads edit the mesh a box of space at a time. A box owns the triangles that lie wholly in it, and what it makes of
// them stays in it. Triangles that cross a wall stay as they are, and are obstacles in every box that they may reach.
import { add, mul, splat } from '../shared/lanes';
import { cornerOf, homeOf, isLive, positionOf, setHome, triangleCount, useMesh, vertexCount } from './half-edges';

/** A box is named by its three indices, a byte each. Boxes are `size` wide, and the first begins at −`shift`. */
export function findHomes(mesh: usize, size: f32, shift: f32): void {
  useMesh(mesh);
  for (let vertex = 0; vertex < vertexCount; vertex++) {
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

/** Adds 1 to a box's cursor for each triangle that may reach it. With `items`, it first lists the triangle there. */
export function binTriangles(mesh: usize, across: i32, cursors: usize, items: usize): void {
  useMesh(mesh);
  for (let triangle = 0; triangle < triangleCount; triangle++) {
    if (!isLive(triangle)) continue;
    const first = homeOf(cornerOf(triangle, 0));
    const second = homeOf(cornerOf(triangle, 1));
    const third = homeOf(cornerOf(triangle, 2));
    if (first === second && first === third) {
      list(triangle, ((first >> 16) * across + ((first >> 8) & 255)) * across + (first & 255), cursors, items);
      continue;
    }
    const a = i32x4.splat(first);
    const b = i32x4.splat(second);
    const c = i32x4.splat(third);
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
function list(triangle: i32, box: i32, cursors: usize, items: usize): void {
  const place = load<u32>(cursors + 4 * box);
  if (items) store<i32>(items + 4 * place, triangle);
  store<u32>(cursors + 4 * box, place + 1);
}

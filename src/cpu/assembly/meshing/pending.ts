// The bevels that are still to be mended. Each has a byte of `tries`.
import { list, numberOf } from './boxes';
import { homeOf, NONE, setHome, useMesh } from './half-edges';
import { itemAt } from './work';

/** The first try may fail for a neighbour beyond the wall. After the second, the bevel stays. One that is mended has as many. */
export const TRIES: u8 = 2;
/** No box has a name with this bit. */
const HELD = 1 << 24;

/**
 * Adds 1 to a box's cursor for each pending bevel that lies wholly in it. With `order`, it first lists the bevel there,
 * and counts the try. `atWalls` has a zero byte for each vertex of marching cubes. Returns how many are pending.
 */
export function binBevels(
  mesh: usize,
  across: i32,
  bevels: usize,
  count: i32,
  points: i32,
  tries: usize,
  atWalls: usize,
  cursors: usize,
  order: usize,
): i32 {
  useMesh(mesh);
  let pending = 0;
  for (let bevel = 0; bevel < count; bevel++) {
    if (load<u8>(tries + bevel) >= TRIES) continue;
    pending++;
    const a = itemAt(bevels, 4 * bevel);
    const b = itemAt(bevels, 4 * bevel + 1);
    const c = itemAt(bevels, 4 * bevel + 2);
    const name = homeOf(a);
    const whole = homeOf(b) === name && homeOf(points + bevel) === name && (c === NONE || homeOf(c) === name);
    // The sides of a corner's triangle wait for it, since mending them would do away with it.
    for (let n = 0; n < 3 && !whole && c !== NONE; n++) store<bool>(atWalls + itemAt(bevels, 4 * bevel + n), true);
    if (!whole || (c === NONE && load<bool>(atWalls + a) && load<bool>(atWalls + b))) continue;
    list(bevel, numberOf(name, across), cursors, order);
    if (order) store<u8>(tries + bevel, load<u8>(tries + bevel) + 1);
  }
  return pending;
}

/** Takes the ends of the pending bevels out of their boxes, so that simplifying leaves the triangles around them alone. */
export function holdBevels(mesh: usize, bevels: usize, count: i32, tries: usize): void {
  useMesh(mesh);
  for (let bevel = 0; bevel < count; bevel++) {
    if (load<u8>(tries + bevel) >= TRIES) continue;
    for (let n = 0; n < 3; n++) {
      const vertex = itemAt(bevels, 4 * bevel + n);
      if (vertex !== NONE) setHome(vertex, homeOf(vertex) | HELD);
    }
  }
}

// A mesh sorted into square columns along z, as src/cpu/mesh/columns.ts lays it out.
import { crossing, crossingHeight } from './crossing';
import { corner, xOf, yOf } from './vertices';

/** Offsets into the description of the columns. */
export const VERTICES = 0;
export const TRIANGLES = 4;
export const BOXES = 8;
export const STARTS = 12;
export const ITEMS = 16;
/** Each sorted triangle's number in the mesh. */
export const NUMBERS = 20;
export const COLUMNS = 24;
export const RIM = 28;
export const RIM_NODES = 32;
/** Columns in a unit of length. */
export const SCALE = 36;
/** A column's list rises in height to within this. */
export const DISORDER = 40;

/** The number of the column that a point on the mesh lies in. */
// @inline
export function columnOf(mesh: usize, point: v128): i32 {
  const columns = load<i32>(mesh, COLUMNS);
  const x = xOf(point) * load<f32>(mesh, SCALE);
  const y = yOf(point) * load<f32>(mesh, SCALE);
  return <i32>x * columns + <i32>y;
}

/** Of the last cast: the signed crossings that lay between its two heights, and how many those were. */
export let stepBetween = 0;
export let hitsBetween = 0;

/** The signed crossings of the ray through `point` below the height `low`. Those from there up to `high` are set aside. */
export function cast(mesh: usize, column: i32, point: v128, low: f32, high: f32): i32 {
  const vertices = load<usize>(mesh, VERTICES);
  const triangles = load<usize>(mesh, TRIANGLES);
  const boxes = load<usize>(mesh, BOXES);
  const list = load<usize>(mesh, STARTS) + (column << 2);
  const end = load<usize>(mesh, ITEMS) + (load<usize>(list, 4) << 2);
  const top = f32x4.replace_lane(point, 2, high);
  const bottom = f32x4.replace_lane(point, 2, -1);
  const past = high + load<f32>(mesh, DISORDER);
  let below = 0;
  let between = 0;
  let hits = 0;
  for (let item = load<usize>(mesh, ITEMS) + (load<usize>(list) << 2); item < end; item += 4) {
    const n = load<usize>(item);
    const box = boxes + (n << 5);
    if (load<f32>(box, 8) > past) break;
    if (v128.any_true(v128.or(f32x4.lt(top, v128.load(box)), f32x4.gt(bottom, v128.load(box, 16))))) continue;
    const triangle = triangles + n * 12;
    const step = crossing(
      corner(vertices, triangle, 0),
      corner(vertices, triangle, 1),
      corner(vertices, triangle, 2),
      xOf(point),
      yOf(point),
    );
    const under = crossingHeight < low;
    const within = select<i32>(step, 0, !under && crossingHeight < high);
    below += select<i32>(step, 0, under);
    between += within;
    hits += within & 1;
  }
  stepBetween = between;
  hitsBetween = hits;
  return below;
}

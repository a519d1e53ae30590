import { add, splat } from '../shared/lanes';
import { crossing, crossingHeight } from './crossing';
import { curtain } from './rim';
import { corner, transformed, xOf, yOf, zOf } from './vertices';

// @inline
function crossingsBelow(
  point: v128,
  vertices: usize,
  triangles: usize,
  boxes: usize,
  starts: usize,
  items: usize,
  scale: f32,
  columns: i32,
): f32 {
  const x = xOf(point) * scale;
  const y = yOf(point) * scale;
  if (!(x >= 0 && y >= 0 && x < <f32>columns && y < <f32>columns)) return 0;
  const list = starts + ((<i32>x * columns + <i32>y) << 2);
  const flat = f32x4.replace_lane(point, 2, -1);
  const end = items + (load<usize>(list, 4) << 2);
  let sum = 0;
  for (let item = items + (load<usize>(list) << 2); item < end; item += 4) {
    const n = load<usize>(item);
    const box = boxes + (n << 5);
    if (v128.any_true(v128.or(f32x4.lt(point, v128.load(box)), f32x4.gt(flat, v128.load(box, 16))))) continue;
    const triangle = triangles + n * 12;
    const step = crossing(
      corner(vertices, triangle, 0),
      corner(vertices, triangle, 1),
      corner(vertices, triangle, 2),
      xOf(point),
      yOf(point),
    );
    sum += select<i32>(step, 0, crossingHeight < zOf(point));
  }
  return <f32>sum;
}

/** The exact winding number at packed points. `matrix` takes them into the frame of the vertices. */
export function castFromPoints(
  chunk: i32,
  _thread: i32,
  chunkSize: i32,
  points: usize,
  count: i32,
  values: usize,
  matrix: usize,
  vertices: usize,
  triangles: usize,
  boxes: usize,
  starts: usize,
  items: usize,
  scale: f32,
  columns: i32,
  rim: usize,
  rimLength: i32,
): void {
  const end = min((chunk + 1) * chunkSize, count);
  for (let first = chunk * chunkSize; first < end; first += 4) {
    let xs = splat(0);
    let ys = xs;
    let zs = xs;
    let sums = xs;
    for (let lane = 0; lane < 4; lane++) {
      const point = transformed(matrix, points + min(first + lane, end - 1) * 12);
      const sum = splat(crossingsBelow(point, vertices, triangles, boxes, starts, items, scale, columns));
      xs = v128.shuffle<f32>(xs, point, 1, 2, 3, 4);
      ys = v128.shuffle<f32>(ys, point, 1, 2, 3, 5);
      zs = v128.shuffle<f32>(zs, point, 1, 2, 3, 6);
      sums = v128.shuffle<f32>(sums, sum, 1, 2, 3, 4);
    }
    v128.store(values + (first << 2), add(sums, curtain(rim, rimLength, xs, ys, zs)));
  }
}

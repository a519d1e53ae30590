// Finds cuts among the triangles of each column. While few share one, that takes much less time than a tree.
import { add, most, mul, splat, sub } from '../shared/lanes';
import { NARROW } from './bins';
import { BOXES, COLUMNS, DISORDER, ITEMS, NUMBERS, SCALE, STARTS, TRIANGLES, VERTICES } from './columns';
import { beginCuts, cut, found, RECORD, sharedCorners, TOUCH } from './cuts';
import { beginRecords, endRecords } from './records';
import { corner, normalOf, zOf } from './vertices';

// @inline
function isNarrow(low: v128, high: v128, scale: f32): bool {
  return (i32x4.bitmask(f32x4.ge(sub(mul(high, splat(scale)), mul(low, splat(scale))), splat(NARROW))) & 3) != 3;
}

export function storeNormals(vertices: usize, triangles: usize, count: i32, normals: usize): void {
  for (let n = 0; n < count; n++) {
    const triangle = triangles + n * 12;
    v128.store(
      normals + (n << 4),
      normalOf(corner(vertices, triangle, 0), corner(vertices, triangle, 1), corner(vertices, triangle, 2)),
    );
  }
}

/** A chunk is one row of columns. `left` holds how many more cuts are wanted, and the search ends once that is below zero. */
export function findCutsInColumns(
  chunk: i32,
  _thread: i32,
  ranges: usize,
  output: usize,
  mesh: usize,
  normals: usize,
  left: usize,
): void {
  const vertices = load<usize>(mesh, VERTICES);
  const triangles = load<usize>(mesh, TRIANGLES);
  const boxes = load<usize>(mesh, BOXES);
  const starts = load<usize>(mesh, STARTS);
  const items = load<usize>(mesh, ITEMS);
  const numbers = load<usize>(mesh, NUMBERS);
  const columns = load<i32>(mesh, COLUMNS);
  const scale = load<f32>(mesh, SCALE);
  const disorder = load<f32>(mesh, DISORDER);
  if (!beginRecords(chunk, ranges, output, RECORD)) return;
  for (let y = 0; y < columns; y++) {
    const list = starts + ((chunk * columns + y) << 2);
    const end = items + (load<usize>(list, 4) << 2);
    const here = f32x4(<f32>chunk, <f32>y, 0, 0);
    for (let item = items + (load<usize>(list) << 2); item < end && (output || load<i32>(left) >= 0); item += 4) {
      beginCuts(true);
      const i = load<usize>(item);
      const low = v128.load(boxes + (i << 5));
      const high = v128.load(boxes + (i << 5), 16);
      const narrow = isNarrow(low, high, scale);
      for (let later = item + 4; later < end; later += 4) {
        const j = load<usize>(later);
        const otherLow = v128.load(boxes + (j << 5));
        const otherHigh = v128.load(boxes + (j << 5), 16);
        if (zOf(otherLow) > zOf(high) + disorder) break;
        const common = most(low, otherLow);
        const apart = i32x4.bitmask(f32x4.gt(common, add(f32x4.pmin(high, otherHigh), splat(TOUCH))));
        // Two narrow triangles meet in every column that their boxes share. The first of those deals with them.
        const elsewhere = (i32x4.bitmask(f32x4.ne(f32x4.floor(mul(common, splat(scale))), here)) & 3) != 0;
        if (apart | (<i32>elsewhere & <i32>narrow & <i32>isNarrow(otherLow, otherHigh, scale))) continue;
        if (sharedCorners(triangles + i * 12, triangles + j * 12) > 1) continue;
        cut(
          vertices,
          triangles + i * 12,
          v128.load(normals + (i << 4)),
          load<u32>(numbers + (i << 2)),
          triangles + j * 12,
        );
        cut(
          vertices,
          triangles + j * 12,
          v128.load(normals + (j << 4)),
          load<u32>(numbers + (j << 2)),
          triangles + i * 12,
        );
      }
      if (found && !output) atomic.sub<i32>(left, found);
    }
  }
  endRecords(chunk, ranges, output);
}

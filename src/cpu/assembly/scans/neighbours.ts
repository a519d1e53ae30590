import { endOf, firstOf } from '../mesh/tree-build';
import { dot3 } from '../mesh/vertices';
import { dot, most, splat, sub } from '../shared/lanes';
import { NEIGHBOURS, nodeAfter, vectorAt } from './tree';

/** The last lane of `before`, then the first three of `lanes`. */
// @inline
function shifted(before: v128, lanes: v128): v128 {
  return v128.shuffle<f32>(before, lanes, 3, 4, 5, 6);
}

/** Four places of a sorted list, once `entry` is in it. `after` marks those that held something greater. */
// @inline
function inserted(before: v128, lanes: v128, afterBefore: v128, after: v128, entry: v128): v128 {
  return v128.bitselect(v128.bitselect(shifted(before, lanes), entry, shifted(afterBefore, after)), lanes, after);
}

/**
 * Searches the point's own leaf, and then the sibling of each node on the way up. The sixteen nearest so far stay
 * sorted in registers, so an insertion has no branch.
 */
function searchFrom(
  point: u32,
  leaf: u32,
  count: u32,
  leaves: u32,
  place: v128,
  columns: usize,
  boxes: usize,
  row: usize,
): f32 {
  const x = v128.shuffle<f32>(place, place, 0, 0, 0, 0);
  const y = v128.shuffle<f32>(place, place, 1, 1, 1, 1);
  const z = v128.shuffle<f32>(place, place, 2, 2, 2, 2);
  const none = splat(0);
  let squares0 = splat(Infinity);
  let squares1 = squares0;
  let squares2 = squares0;
  let squares3 = squares0;
  let found0 = i32x4.splat(point);
  let found1 = found0;
  let found2 = found0;
  let found3 = found0;
  let worst: f32 = Infinity;
  for (let top = leaf, path = leaf; ; top = path ^ 1, path >>= 1) {
    const end = nodeAfter(top);
    let node = top;
    do {
      const box = boxes + (node << 5);
      const gap = most(most(sub(v128.load(box), place), sub(place, v128.load(box, 16))), none);
      if (dot3(gap, gap) < worst) {
        if (node < leaves) {
          node <<= 1;
          continue;
        }
        const stop = endOf(node, count);
        for (let first = firstOf(node, count); first < stop; first += 4) {
          const dx = sub(v128.load(columns + (first << 2)), x);
          const dy = sub(v128.load(columns + ((count + first) << 2)), y);
          const dz = sub(v128.load(columns + ((2 * count + first) << 2)), z);
          const squares = dot(dx, dy, dz, dx, dy, dz);
          let nearer = i32x4.bitmask(f32x4.lt(squares, splat(worst))) & ((1 << min(stop - first, 4)) - 1);
          if (point - first < 4) nearer &= ~(1 << (point - first));
          // The row is free until the end, and serves to pick lanes.
          v128.store(row, squares);
          for (; nearer; nearer &= nearer - 1) {
            const square = v128.load32_splat(row + (ctz(nearer) << 2));
            const other = i32x4.splat(first + ctz(nearer));
            const after0 = f32x4.lt(square, squares0);
            const after1 = f32x4.lt(square, squares1);
            const after2 = f32x4.lt(square, squares2);
            const after3 = f32x4.lt(square, squares3);
            found3 = inserted(found2, found3, after2, after3, other);
            found2 = inserted(found1, found2, after1, after2, other);
            found1 = inserted(found0, found1, after0, after1, other);
            found0 = inserted(none, found0, none, after0, other);
            squares3 = f32x4.pmin(squares3, most(shifted(squares2, squares3), square));
            squares2 = f32x4.pmin(squares2, most(shifted(squares1, squares2), square));
            squares1 = f32x4.pmin(squares1, most(shifted(squares0, squares1), square));
            squares0 = f32x4.pmin(squares0, most(shifted(none, squares0), square));
          }
          worst = f32x4.extract_lane(squares3, 3);
        }
      }
      node = nodeAfter(node);
    } while (node != end);
    if (path == 1) break;
  }
  v128.store(row, found0);
  v128.store(row, found1, 16);
  v128.store(row, found2, 32);
  v128.store(row, found3, 48);
  return worst;
}

/** `columns` holds every x, then every y, then every z. */
export function findNeighbours(
  chunk: i32,
  _thread: i32,
  chunkSize: i32,
  points: usize,
  columns: usize,
  count: i32,
  leaves: i32,
  boxes: usize,
  neighbours: usize,
  radii: usize,
): void {
  const size = min(count - 1, NEIGHBOURS);
  for (let leaf = leaves + chunk * chunkSize; leaf < leaves + min((chunk + 1) * chunkSize, leaves); leaf++) {
    for (let point = firstOf(leaf, count); point < endOf(leaf, count); point++) {
      const row = neighbours + ((point * NEIGHBOURS) << 2);
      const place = vectorAt(points, point);
      let square = searchFrom(point, leaf, count, leaves, place, columns, boxes, row);
      if (size < NEIGHBOURS) {
        const last = size > 0 ? load<u32>(row + ((size - 1) << 2)) : point;
        for (let rank = size; rank < NEIGHBOURS; rank++) store<u32>(row + (rank << 2), last);
        const step = sub(vectorAt(points, last), place);
        square = dot3(step, step);
      }
      store<f32>(radii + (point << 2), sqrt<f32>(square));
    }
  }
}

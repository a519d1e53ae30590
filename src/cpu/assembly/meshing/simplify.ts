// Simplifies one box. Sweeps over its vertices, at limits that rise to the tolerance, take the place of a priority queue.
import { beginClearance, dropStaleTree } from './clearance';
import { AT_WALL, REMOVED, removeVertex } from './collapse';
import { usePoints } from './deviation';
import { cornerOf, edgeIn, edgeOf, homeOf, priceOf, setPrice } from './half-edges';
import { lesser } from './vectors';
import { home, isOwned, itemAt, memberCount, members, openBox, queue, setItem } from './work';

/** Each limit is this many times the last. */
const RISE: f32 = 3;
/** The limit rises when a sweep removes less than one vertex in so many. */
const STALLED = 16;

/** Removes at most `share` of the box's triangles, and writes how many it did into `removed`. */
export function simplifyBox(
  chunk: i32,
  thread: i32,
  mesh: usize,
  across: i32,
  boxes: usize,
  items: usize,
  scratches: usize,
  capacity: i32,
  colours: usize,
  strays: usize,
  firstLimit: f32,
  tolerance: f32,
  share: f64,
  removed: usize,
): void {
  openBox(chunk, thread, mesh, across, boxes, items, scratches, capacity);
  usePoints(colours, strays);
  beginClearance();
  let count = 0;
  let owned = 0;
  for (let n = 0; n < memberCount; n++) {
    const triangle = itemAt(members, n);
    owned += <i32>isOwned(triangle);
    for (let corner = 0; corner < 3; corner++) {
      const vertex = cornerOf(triangle, corner);
      if (homeOf(vertex) === home && edgeOf(vertex) === edgeIn(triangle, corner)) setItem(queue, count++, vertex);
    }
  }

  const quota = <i32>ceil(share * owned - 1e-6);
  let gone = 0;
  let limit = firstLimit;
  for (let sweep = 1; gone < quota; sweep++) {
    dropStaleTree();
    // The neighbours of a removed vertex sit out the rest of the sweep, so that triangles grow evenly.
    const changed = <f32>-sweep;
    const before = gone;
    let kept = 0;
    let waiting = false;
    for (let n = 0; n < count && gone < quota; n++) {
      const vertex = itemAt(queue, n);
      let price = priceOf(vertex);
      if (price === changed) waiting = true;
      else if (price <= limit) {
        price = removeVertex(vertex, limit, tolerance, changed);
        if (price === REMOVED) gone += 2;
        if (price === REMOVED || price === AT_WALL) continue;
        setPrice(vertex, price);
      }
      setItem(queue, kept++, vertex);
    }
    if (limit === tolerance && gone === before && !waiting) break;
    if ((STALLED * (gone - before)) / 2 <= count) limit = lesser(RISE * limit, tolerance);
    count = kept;
  }
  setItem(removed, chunk, gone);
}

// Finds T-junctions: points of open edges that lie on other open edges. The tree is that of edge-tree.ts, over points.
import { nodeAfter } from '../shared/tree-walk';
import { endOf, firstOf } from '../mesh/tree-build';
import { EDGE, RECORD, setEntry } from './edge-tree';
import {
  CHUNK,
  crossX,
  crossY,
  crossZ,
  distanceSquared,
  pointAt,
  previousSide,
  squared,
  stepX,
  stepY,
  stepZ,
  word,
} from './mesh';

/** How far off an edge a point may lie, as shares of the edge's length and of its face's height. */
const OFF_LENGTH = 0.004;
const OFF_HEIGHT = 0.05;
/** A point within this share of the edge's length from one of its ends is that end. */
const END = 1e-4;

/** The side and the point, as words, and how far along the side that lies, as float64. */
const STOP = 16;

/** Appends an entry for each point that has an open edge. */
export function placePoints(
  from: u32,
  to: u32,
  count: u32,
  positions: usize,
  points: usize,
  nextEnds: usize,
  origin: usize,
  entries: usize,
): u32 {
  for (let end = from; end < to; end++) {
    const at = pointAt(positions, points, end);
    if (word(nextEnds, end) == 0) setEntry(entries + 16 * count++, origin, at, at, word(points, end));
  }
  return count;
}

export function describePoints(from: u32, to: u32, positions: usize, entries: usize, records: usize): void {
  for (let item = from; item < to; item++) {
    const record = records + RECORD * item;
    const point = word(entries, 4 * item + 3);
    v128.store(record, v128.load(positions + 24 * point));
    v128.store(record, v128.load64_zero(positions + 24 * point, 16), 16);
    v128.store(record, i32x4(point, 0, 0, 0), EDGE);
  }
}

/** How far along ab the point lies, from 0 to 1 between its ends, or NaN if it is off that line. */
// @inline
function placeOf(a: usize, b: usize, reach: f64, point: usize): f64 {
  const x = stepX(a, point),
    y = stepY(a, point),
    z = stepZ(a, point);
  const square = distanceSquared(a, b);
  const ahead = (x * stepX(a, b) + y * stepY(a, b) + z * stepZ(a, b)) / square;
  return squared(x, y, z) - ahead * ahead * square <= reach * reach * max(1, ahead * ahead) ? ahead : NaN;
}

/** Whether the segment ab comes within `reach` of a node's box along each axis. */
// @inline
function isNear(a: usize, b: usize, reach: f64, node: usize): bool {
  let enter: f64 = 0,
    leave: f64 = 1;
  for (let axis: usize = 0; axis < 24 && enter <= leave; axis += 8) {
    const low = load<f64>(node + axis) - reach - load<f64>(a + axis);
    const high = load<f64>(node + axis, RECORD) + reach - load<f64>(a + axis);
    const step = load<f64>(b + axis) - load<f64>(a + axis);
    if (step != 0) {
      enter = max(enter, (step > 0 ? low : high) / step);
      leave = min(leave, (step > 0 ? high : low) / step);
    } else if (low > 0 || high < 0) leave = -1;
  }
  return enter <= leave;
}

/** Appends to `list`, as far as it has `room`, and counts all at `found`. Each edge tries at most `patience` of the `items` points. */
export function findStops(
  chunk: u32,
  _thread: u32,
  edges: u32,
  items: u32,
  leaves: u32,
  patience: u32,
  records: usize,
  nodes: usize,
  positions: usize,
  triangles: usize,
  open: usize,
  points: usize,
  firstEnds: usize,
  nextEnds: usize,
  list: usize,
  room: u32,
  found: usize,
): void {
  for (let edge = CHUNK * chunk, last = min(edges, edge + CHUNK); edge < last; edge++) {
    const side = word(open, edge);
    const a = pointAt(positions, points, 2 * edge),
      b = pointAt(positions, points, 2 * edge + 1),
      c = pointAt(positions, triangles, previousSide(side));
    const square = distanceSquared(a, b);
    const twiceArea = sqrt(squared(crossX(a, b, c), crossY(a, b, c), crossZ(a, b, c)));
    const reach = min(OFF_LENGTH * square, OFF_HEIGHT * twiceArea) / sqrt(square);
    for (let node: u32 = 1, tries: u32 = 0; node != 0 && tries <= patience;) {
      if (!isNear(a, b, reach, nodes + 2 * RECORD * node)) {
        node = nodeAfter(node);
        continue;
      }
      if (node < leaves) {
        node <<= 1;
        continue;
      }
      const past = records + RECORD * endOf(node, items);
      for (let record = records + RECORD * firstOf(node, items); record < past; record += RECORD, tries++) {
        const point = load<u32>(record, EDGE);
        const ahead = placeOf(a, b, reach, record);
        if (!(ahead > END && ahead < 1 - END) || positions + 24 * point == c) continue;
        // An open edge must lead on from the point along the same line.
        let held = word(firstEnds, point);
        while (held != 0 && isNaN(placeOf(a, b, reach, pointAt(positions, points, (held - 1) ^ 1))))
          held = word(nextEnds, held - 1);
        if (held == 0) continue;
        const slot = atomic.add<u32>(found, 1);
        if (slot >= room) continue;
        store<u32>(list + STOP * slot, side);
        store<u32>(list + STOP * slot, point, 4);
        store<f64>(list + STOP * slot, ahead, 8);
      }
      node = nodeAfter(node);
    }
  }
}

import type { Task } from '../core/task.ts';
import { countUp } from './gather.ts';
import { inChunks, LIGHT } from './in-chunks.ts';

/**
 * A balanced binary tree of boxes over items. The root is node 1, and the children of n are 2n and 2n + 1. Node
 * `leaves + i` is a leaf, with the items `order[starts[i]]` up to `order[starts[i + 1]]`.
 */
export interface Bvh {
  readonly leaves: number;
  readonly starts: Uint32Array;
  /** Items, with nearby ones together. */
  readonly order: Uint32Array;
  /** The items' centres, in that order. */
  readonly centres: Float64Array;
  /** For each node, its low x, y, z and its high x, y, z. */
  readonly boxes: Float64Array;
}

/** Splits at medians, so outliers and uneven density do no harm. The boxes are those of the centres. */
export async function buildBvh(itemCentres: Float64Array | Float32Array, task: Task, leafItems = 10): Promise<Bvh> {
  const count = itemCentres.length / 3;
  const leaves = 2 ** Math.max(0, Math.ceil(Math.log2(count / leafItems)));
  const centres = new Float64Array(itemCentres);
  const order = countUp(count);
  const starts = new Uint32Array(leaves + 1);
  for (let leaf = 0; leaf <= leaves; leaf++) starts[leaf] = Math.floor((leaf * count) / leaves);
  const boxes = new Float64Array(12 * leaves);

  for (let width = 1; width <= leaves; width *= 2) {
    const span = leaves / width;
    await inChunks(width, Math.ceil(LIGHT / (span * leafItems)), task, (first, last) => {
      for (let i = first; i < last; i++) {
        const from = starts[i * span];
        const to = starts[(i + 1) * span];
        const axis = enclose(centres, from, to, boxes, 6 * (width + i));
        if (span > 1) select(centres, order, axis, from, to - 1, starts[i * span + span / 2]);
      }
    });
  }
  return { leaves, starts, order, centres, boxes };
}

/** Writes the box of a range, and returns its longest axis. */
function enclose(centres: Float64Array, from: number, to: number, boxes: Float64Array, box: number): number {
  let longest = 0;
  for (let axis = 0; axis < 3; axis++) {
    let low = Infinity;
    let high = -Infinity;
    for (let at = 3 * from + axis; at < 3 * to; at += 3) {
      const value = centres[at];
      if (value < low) low = value;
      if (value > high) high = value;
    }
    boxes[box + axis] = low;
    boxes[box + 3 + axis] = high;
    if (high - low > boxes[box + 3 + longest] - boxes[box + longest]) longest = axis;
  }
  return longest;
}

/** Quickselect: afterwards nothing before `middle` is greater along the axis than anything after it. */
function select(
  centres: Float64Array,
  order: Uint32Array,
  axis: number,
  low: number,
  high: number,
  middle: number,
): void {
  for (let round = 1; low < high; round++) {
    const pivot = centres[3 * (low + Math.floor(((round * 0.618034) % 1) * (high - low))) + axis];
    let i = low;
    let j = high;
    while (i <= j) {
      while (centres[3 * i + axis] < pivot) i++;
      while (centres[3 * j + axis] > pivot) j--;
      if (i > j) break;
      for (let k = 0; k < 3; k++) {
        const value = centres[3 * i + k];
        centres[3 * i + k] = centres[3 * j + k];
        centres[3 * j + k] = value;
      }
      const item = order[i];
      order[i++] = order[j];
      order[j--] = item;
    }
    if (middle <= j) high = j;
    else if (middle >= i) low = i;
    else return;
  }
}

/** Fits the box of every inner node around its children's, after the leaves' boxes were widened. */
export function refit({ leaves, boxes }: Bvh): void {
  for (let node = leaves - 1; node > 0; node--) {
    for (let axis = 0; axis < 3; axis++) {
      boxes[6 * node + axis] = Math.min(boxes[12 * node + axis], boxes[12 * node + 6 + axis]);
      boxes[6 * node + 3 + axis] = Math.max(boxes[12 * node + 3 + axis], boxes[12 * node + 9 + axis]);
    }
  }
}

/** Calls `visit` with each place in `order` of every leaf on the ray, until it returns true, and tells whether it did. */
export function visitAlong(
  { leaves, starts, boxes }: Bvh,
  origin: Float64Array,
  direction: Float64Array,
  visit: (at: number) => boolean,
): boolean {
  const x = origin[0];
  const y = origin[1];
  const z = origin[2];
  const perX = 1 / direction[0];
  const perY = 1 / direction[1];
  const perZ = 1 / direction[2];
  const nearX = perX < 0 ? 3 : 0;
  const nearY = perY < 0 ? 4 : 1;
  const nearZ = perZ < 0 ? 5 : 2;
  for (let node = 1; node > 0;) {
    const box = 6 * node;
    const enter = Math.max(
      0,
      (boxes[box + nearX] - x) * perX,
      (boxes[box + nearY] - y) * perY,
      (boxes[box + nearZ] - z) * perZ,
    );
    const leave = Math.min(
      (boxes[box + 3 - nearX] - x) * perX,
      (boxes[box + 5 - nearY] - y) * perY,
      (boxes[box + 7 - nearZ] - z) * perZ,
    );
    if (!(enter > leave)) {
      if (node < leaves) {
        node *= 2;
        continue;
      }
      for (let at = starts[node - leaves]; at < starts[node - leaves + 1]; at++) if (visit(at)) return true;
    }
    node = nodeAfter(node);
  }
  return false;
}

/** Calls `visit` with the items of every leaf that comes within `reach` of the segment ab, until it returns true. */
export function visitNear(
  { leaves, starts, order, boxes }: Bvh,
  a: ArrayLike<number>,
  b: ArrayLike<number>,
  reach: number,
  visit: (item: number) => boolean,
): void {
  for (let node = 1; node > 0;) {
    let enter = 0;
    let leave = 1;
    for (let axis = 0; axis < 3 && enter <= leave; axis++) {
      const low = boxes[6 * node + axis] - reach - a[axis];
      const high = boxes[6 * node + 3 + axis] + reach - a[axis];
      const step = b[axis] - a[axis];
      if (step !== 0) {
        enter = Math.max(enter, (step > 0 ? low : high) / step);
        leave = Math.min(leave, (step > 0 ? high : low) / step);
      } else if (low > 0 || high < 0) leave = -1;
    }
    if (enter <= leave) {
      if (node < leaves) {
        node *= 2;
        continue;
      }
      for (let at = starts[node - leaves]; at < starts[node - leaves + 1]; at++) if (visit(order[at])) return;
    }
    node = nodeAfter(node);
  }
}

/** The next node of a depth-first walk that skips this one's children, or 0 at the end. */
export function nodeAfter(node: number): number {
  while (node & 1) node >>= 1;
  return node === 0 ? 0 : node + 1;
}

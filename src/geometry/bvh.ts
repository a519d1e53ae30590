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

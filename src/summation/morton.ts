import { countUp } from '../geometry/gather.ts';

/** A Morton code has this many octree levels, of three bits each. */
export const MORTON_LEVELS = 10;

const CELLS = 1 << MORTON_LEVELS;
const DIGITS = 1024;
const CROWD = 128;

/** Each coordinate with two zero bits put after every bit. */
const spread = Int32Array.from({ length: CELLS }, (_, cell) => {
  let bits = 0;
  for (let bit = 0; bit < MORTON_LEVELS; bit++) bits |= ((cell >> bit) & 1) << (3 * bit);
  return bits;
});

/** The indices of the points along a Morton curve, so that nearby ones follow each other. */
export function spatialOrder(points: Float32Array): Uint32Array {
  const order = countUp(points.length / 3);
  sortFinely(points, order, new Uint32Array(order.length));
  return order;
}

/** One far outlier can put all other points in one cell, so crowded cells are sorted again. */
function sortFinely(points: Float32Array, order: Uint32Array, codes: Uint32Array): void {
  sortAlongCurve(points, order, codes, 1);
  for (let start = 0; start + CROWD < order.length; start += CROWD / 2) {
    const code = codes[start];
    if (codes[start + CROWD] !== code) continue;
    let end = start + CROWD;
    while (start > 0 && codes[start - 1] === code) start--;
    while (end < order.length && codes[end] === code) end++;
    sortFinely(points, order.subarray(start, end), codes.subarray(start, end));
    codes.fill(code, start, end);
    start = end - CROWD / 2;
  }
}

/**
 * Sorts the point indices in `order` by their Morton codes within their own box, and leaves the codes in `codes`.
 * Cells follow the box's shape, but are at most `stretch` times as long as they are wide.
 */
export function sortAlongCurve(points: Float32Array, order: Uint32Array, codes: Uint32Array, stretch: number): void {
  const box = boxOf(points, order);
  const sides = [box[3] - box[0], box[4] - box[1], box[5] - box[2]];
  const longest = Math.max(...sides);
  if (!(longest > 0)) {
    // Coincident points are told apart by their place in the list.
    for (let i = 0; i < order.length; i++) codes[i] = (i / order.length) * CELLS ** 3;
    return;
  }
  const scales = sides.map((side) => (CELLS - 0.001) / Math.max(side, longest / stretch));
  const unsorted = new Uint32Array(order.length);
  encode(points, order, box, scales, unsorted);
  const spare = order.slice();
  sortByDigit(unsorted, spare, codes, order, 0);
  sortByDigit(codes, order, unsorted, spare, 10);
  sortByDigit(unsorted, spare, codes, order, 20);
}

function boxOf(points: Float32Array, order: Uint32Array): Float64Array {
  let lowX = Infinity,
    lowY = Infinity,
    lowZ = Infinity;
  let highX = -Infinity,
    highY = -Infinity,
    highZ = -Infinity;
  for (let i = 0; i < order.length; i++) {
    const at = 3 * order[i];
    const x = points[at],
      y = points[at + 1],
      z = points[at + 2];
    if (x < lowX) lowX = x;
    if (y < lowY) lowY = y;
    if (z < lowZ) lowZ = z;
    if (x > highX) highX = x;
    if (y > highY) highY = y;
    if (z > highZ) highZ = z;
  }
  return Float64Array.of(lowX, lowY, lowZ, highX, highY, highZ);
}

function encode(
  points: Float32Array,
  order: Uint32Array,
  low: Float64Array,
  scales: number[],
  codes: Uint32Array,
): void {
  for (let i = 0; i < order.length; i++) {
    const at = 3 * order[i];
    codes[i] =
      (spread[((points[at] - low[0]) * scales[0]) | 0] << 2) |
      (spread[((points[at + 1] - low[1]) * scales[1]) | 0] << 1) |
      spread[((points[at + 2] - low[2]) * scales[2]) | 0];
  }
}

/** One pass of a radix sort. */
function sortByDigit(
  codes: Uint32Array,
  order: Uint32Array,
  sortedCodes: Uint32Array,
  sortedOrder: Uint32Array,
  shift: number,
): void {
  const starts = new Int32Array(DIGITS + 1);
  for (let i = 0; i < codes.length; i++) starts[((codes[i] >> shift) & (DIGITS - 1)) + 1]++;
  for (let digit = 1; digit < DIGITS; digit++) starts[digit] += starts[digit - 1];
  for (let i = 0; i < codes.length; i++) {
    const to = starts[(codes[i] >> shift) & (DIGITS - 1)]++;
    sortedCodes[to] = codes[i];
    sortedOrder[to] = order[i];
  }
}

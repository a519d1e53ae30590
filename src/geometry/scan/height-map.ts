import type { Bounds } from '../../core/vector.ts';

/** The highest point near each node of a square lattice across the up axis. Node (i, j) is number i · rows + j. */
export interface HeightMap {
  /** The two axes across, which with the one up are right-handed. */
  readonly axes: readonly [number, number, number];
  readonly columns: number;
  readonly rows: number;
  /** A point's index, or −1. */
  readonly tops: Int32Array;
}

/** Nodes along the longer side. More would make a mesh of several million faces. */
const MOST_NODES = 512;
/** Of the nodes that have points all around them, at least this share must have one of their own. */
const FILLED = 0.7;

/** The finest one that the points fill. */
export function heightMapOf(positions: Float64Array, bounds: Bounds, up: number): HeightMap {
  const axes = [(up + 1) % 3, (up + 2) % 3, up] as const;
  const [width, depth] = [0, 1].map((side) => bounds.max[axes[side]] - bounds.min[axes[side]]);
  for (let nodes = MOST_NODES; ; nodes = Math.floor(nodes / 1.25)) {
    const [columns, rows] = [width, depth].map((side) =>
      Math.max(Math.round((nodes * side) / Math.max(width, depth)), 2),
    );
    const tops = new Int32Array(columns * rows).fill(-1);
    for (let point = 0, at = 0; at < positions.length; point++, at += 3) {
      const i = Math.round(((positions[at + axes[0]] - bounds.min[axes[0]]) / width) * (columns - 1));
      const node = i * rows + Math.round(((positions[at + axes[1]] - bounds.min[axes[1]]) / depth) * (rows - 1));
      if (tops[node] < 0 || positions[at + up] > positions[3 * tops[node] + up]) tops[node] = point;
    }
    const map = { axes, columns, rows, tops };
    const covered = footprintOf(map).reduce((sum, inside) => sum + inside, 0);
    if (nodes < 8 || tops.filter((top) => top >= 0).length >= FILLED * covered) return map;
  }
}

/** 1 for each node that lies between two with points, in its row or its column. That takes in lakes and shadows. */
export function footprintOf({ columns, rows, tops }: HeightMap): Uint8Array {
  const inside = new Uint8Array(tops.length);
  const fill = (start: number, stride: number, length: number): void => {
    let [first, last] = [0, length - 1];
    while (first < length && tops[start + first * stride] < 0) first++;
    while (last > first && tops[start + last * stride] < 0) last--;
    for (let at = first; at <= last; at++) inside[start + at * stride] = 1;
  };
  for (let i = 0; i < columns; i++) fill(i * rows, 1, rows);
  for (let j = 0; j < rows; j++) fill(j, rows, columns);
  return inside;
}

/** Replaces each NaN by a smooth blend of the values around it, from a map of half the size down (pull and push). */
export function fillGaps(values: Float64Array, columns: number, rows: number): void {
  const gaps = Uint32Array.from(values.keys()).filter((node) => Number.isNaN(values[node]));
  if (gaps.length === 0) return;
  const halfRows = Math.ceil(rows / 2);
  const parentOf = (node: number): number => (Math.floor(node / rows) >> 1) * halfRows + ((node % rows) >> 1);
  const [sums, counts] = [0, 1].map(() => new Float64Array(Math.ceil(columns / 2) * halfRows));
  values.forEach((value, node) => {
    if (Number.isNaN(value)) return;
    sums[parentOf(node)] += value;
    counts[parentOf(node)]++;
  });
  const means = sums.map((sum, node) => sum / counts[node]);
  fillGaps(means, Math.ceil(columns / 2), halfRows);
  for (const node of gaps) values[node] = means[parentOf(node)];
  for (let round = 0; round < 8; round++) {
    for (const node of gaps) {
      const j = node % rows;
      const along = values[j > 0 ? node - 1 : node] + values[j + 1 < rows ? node + 1 : node];
      values[node] = (along + (values[node - rows] ?? values[node]) + (values[node + rows] ?? values[node])) / 4;
    }
  }
}

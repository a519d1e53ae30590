import { countUp } from '../../geometry/gather.ts';
import { MORTON_LEVELS, sortAlongCurve } from '../morton.ts';

export interface TreeShape {
  /** Octree levels that one step descends: 1 gives 2×2×2 children, and 2 gives 4×4×4. */
  readonly levels: 1 | 2;
  /** A node with more sources than this is split. */
  readonly leafSources: number;
  /** How much longer than wide a cell may be. */
  readonly stretch: number;
}

/** Which sources and children each node has. */
export interface Hierarchy {
  readonly order: Uint32Array;
  readonly nodeCount: number;
  /** First child, child count, first source and source count of each node. */
  readonly links: Uint32Array;
}

/** Splits points into cells. Levels that separate nothing are skipped, so every inner node has two children or more. */
export function split(points: Float32Array, { levels, leafSources, stretch }: TreeShape): Hierarchy {
  const order = countUp(points.length / 3);
  const codes = new Uint32Array(order.length);
  let links = new Uint32Array(1024 + 4 * Math.ceil(order.length / leafSources));
  let nodeCount = 1;
  links[3] = order.length;

  const waiting = order.length > leafSources ? [0] : [];
  for (let node; (node = waiting.pop()) !== undefined;) {
    const first = links[4 * node + 2];
    const end = first + links[4 * node + 3];
    // At the root, and in a cluster too tight for the present codes, the node's own box gives new ones.
    if (codes[first] === codes[end - 1])
      sortAlongCurve(points, order.subarray(first, end), codes.subarray(first, end), stretch);
    const levelsLeft = MORTON_LEVELS - Math.floor((Math.clz32(codes[first] ^ codes[end - 1]) - 2) / 3);
    const shift = 3 * Math.max(levelsLeft - levels, 0);
    if (4 * (nodeCount + 64) > links.length) {
      const larger = new Uint32Array(2 * links.length);
      larger.set(links);
      links = larger;
    }
    links[4 * node] = nodeCount;
    for (let start = first; start < end; nodeCount++) {
      const stop = endOfCell(codes, start, end, shift);
      links[4 * nodeCount + 2] = start;
      links[4 * nodeCount + 3] = stop - start;
      if (stop - start > leafSources) waiting.push(nodeCount);
      start = stop;
    }
    links[4 * node + 1] = nodeCount - links[4 * node];
  }
  return { order, nodeCount, links };
}

function endOfCell(codes: Uint32Array, start: number, end: number, shift: number): number {
  const cell = codes[start] >> shift;
  let low = start + 1;
  for (let high = end; low < high;) {
    const middle = (low + high) >> 1;
    if (codes[middle] >> shift === cell) low = middle + 1;
    else high = middle;
  }
  return low;
}

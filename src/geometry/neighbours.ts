import type { Task } from '../core/task.ts';
import { buildBvh, nodeAfter, type Bvh } from './bvh.ts';
import { gather } from './gather.ts';
import { HEAVY, inChunks } from './in-chunks.ts';
import { weld } from './weld.ts';

/** A cloud's distinct places, sorted so that nearby ones follow each other, and the nearest others of each. */
export interface Neighbourhoods {
  readonly places: Float64Array;
  /** Its `centres` are the places. */
  readonly tree: Bvh;
  /** The place of each point of the cloud. */
  readonly placeOf: Uint32Array;
  /** The first point of the cloud at each place. */
  readonly pointAt: Uint32Array;
  /** Neighbours for each place: 16, or all the others in a smaller cloud. */
  readonly size: number;
  /** `size` places for each place, nearest first. */
  readonly neighbours: Uint32Array;
  /** The distance from each place to its last neighbour. */
  readonly radii: Float64Array;
}

const NEIGHBOURS = 16;

export async function findNeighbourhoods(positions: Float64Array, task: Task): Promise<Neighbourhoods> {
  const { first, repeats } = await weld(positions, task);
  const count = first.length - repeats;
  const distinct = first.filter((other, point) => other === point);
  const tree = await buildBvh(repeats > 0 ? gather(positions, distinct, 3) : positions, task);
  const pointAt = gather(distinct, tree.order, 1);
  const placeOf = new Uint32Array(first.length);
  for (let place = 0; place < count; place++) placeOf[pointAt[place]] = place;
  for (let point = 0; point < first.length; point++) placeOf[point] = placeOf[first[point]];

  const size = Math.max(0, Math.min(NEIGHBOURS, count - 1));
  const neighbours = new Uint32Array(count * size);
  const radii = new Float64Array(count);
  const squares = new Float64Array(size);
  await inChunks(size > 0 ? tree.leaves : 0, HEAVY / 8, task, (from, to) => {
    for (let leaf = from; leaf < to; leaf++) {
      for (let place = tree.starts[leaf]; place < tree.starts[leaf + 1]; place++) {
        findNearest(tree, leaf, place, squares, neighbours);
        radii[place] = Math.sqrt(squares[size - 1]);
      }
    }
    task.progress(to / tree.leaves);
  });
  return { places: tree.centres, tree, placeOf, pointAt, size, neighbours, radii };
}

/** Searches the place's own leaf, and then the sibling of each node on the way up to the root. */
function findNearest(tree: Bvh, leaf: number, place: number, squares: Float64Array, neighbours: Uint32Array): void {
  const { leaves, starts, centres, boxes } = tree;
  const last = squares.length - 1;
  const row = place * squares.length;
  const x = centres[3 * place];
  const y = centres[3 * place + 1];
  const z = centres[3 * place + 2];
  squares.fill(Infinity);
  let worst = Infinity;
  let found = 0;
  for (let top = leaves + leaf, path = top; ; top = path ^ 1, path >>= 1) {
    const end = nodeAfter(top);
    let node = top;
    do {
      const box = 6 * node;
      const dx = x < boxes[box] ? boxes[box] - x : x > boxes[box + 3] ? x - boxes[box + 3] : 0;
      const dy = y < boxes[box + 1] ? boxes[box + 1] - y : y > boxes[box + 4] ? y - boxes[box + 4] : 0;
      const dz = z < boxes[box + 2] ? boxes[box + 2] - z : z > boxes[box + 5] ? z - boxes[box + 5] : 0;
      if (dx * dx + dy * dy + dz * dz < worst) {
        if (node < leaves) {
          node *= 2;
          continue;
        }
        for (let other = starts[node - leaves], stop = starts[node - leaves + 1]; other < stop; other++) {
          const ex = centres[3 * other] - x;
          const ey = centres[3 * other + 1] - y;
          const ez = centres[3 * other + 2] - z;
          const square = ex * ex + ey * ey + ez * ez;
          if (square >= worst || other === place) continue;
          let slot = found < last ? found : last;
          for (; slot > 0 && squares[slot - 1] > square; slot--) {
            squares[slot] = squares[slot - 1];
            neighbours[row + slot] = neighbours[row + slot - 1];
          }
          squares[slot] = square;
          neighbours[row + slot] = other;
          worst = squares[last];
          found++;
        }
      }
      node = nodeAfter(node);
    } while (node !== end);
    if (path === 1) return;
  }
}

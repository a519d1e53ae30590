import type { Grid } from '../compute/grid.ts';
import type { Task } from '../core/task.ts';
import { countUp } from '../geometry/gather.ts';
import { pointsIn } from './blocks.ts';
import { LatticeSet } from './lattice-set.ts';
import type { Region } from './region.ts';

const ROUNDS = 6;
/** In voxels. */
const CLOSE_ENOUGH = 0.03;

/** For each edge, two places that the boundary lies between, from 0 to 1 along it; the margins there; and a guess. */
interface Brackets {
  readonly places: Float32Array;
  readonly margins: Float32Array;
  readonly along: Float32Array;
}

/**
 * Where a region's boundary crosses edges of the grid, each given by twice its midpoint. The margin is smooth across a cap
 * and jumps across a face, so false position alternates with halving.
 */
export async function findCrossings(
  region: Pick<Region, 'margins' | 'gentle'>,
  grid: Grid,
  edges: Int32Array,
  task: Task,
): Promise<Float32Array> {
  const count = edges.length / 3;
  const voxels = new LatticeSet();
  const ends = numberEnds(edges, voxels);
  const atVoxels = await region.margins(pointsIn(grid, voxels.members, [0, 0, 0], Float32Array), task.part(0, 0.4));
  const brackets = {
    places: new Float32Array(2 * count),
    margins: new Float32Array(2 * count),
    along: new Float32Array(count),
  };
  let open = begin(brackets, ends, atVoxels, region.gentle);
  for (let round = 0; round < ROUNDS && open.length > 0; round++) {
    const found = await region.margins(
      pointsOn(grid, edges, brackets.along, open),
      task.part(1 - 0.6 / 2 ** round, 1 - 0.3 / 2 ** round),
    );
    open = narrow(brackets, open, found, round % 2 === 1 && round + 1 < ROUNDS);
  }
  return pointsOn(grid, edges, brackets.along, countUp(count));
}

function numberEnds(edges: Int32Array, voxels: LatticeSet): Int32Array {
  const ends = new Int32Array((2 * edges.length) / 3);
  for (let end = 0; end < ends.length; end++) {
    const at = 3 * (end >> 1);
    const up = end & 1;
    ends[end] = voxels.add((edges[at] + up) >> 1, (edges[at + 1] + up) >> 1, (edges[at + 2] + up) >> 1);
  }
  return ends;
}

/** By false position, or by halving where a margin is not known. */
function guess({ places, margins, along }: Brackets, edge: number): void {
  const drop = margins[2 * edge] - margins[2 * edge + 1];
  const share = Number.isNaN(drop) ? 0.5 : margins[2 * edge] / drop || 0;
  along[edge] = places[2 * edge] + Math.min(Math.max(share, 0), 1) * (places[2 * edge + 1] - places[2 * edge]);
}

/** Returns the edges whose first guess needs checking. */
function begin(brackets: Brackets, ends: Int32Array, atVoxels: Float32Array, gentle: number): Uint32Array {
  const { places, margins, along } = brackets;
  const open = new Uint32Array(along.length);
  let count = 0;
  for (let edge = 0; edge < along.length; edge++) {
    const low = (margins[2 * edge] = atVoxels[ends[2 * edge]]);
    const high = (margins[2 * edge + 1] = atVoxels[ends[2 * edge + 1]]);
    places[2 * edge + 1] = 1;
    guess(brackets, edge);
    if (low * high < 0 && Math.abs(low - high) >= gentle) open[count++] = edge;
  }
  return open.subarray(0, count);
}

/** Takes in the margins at the guesses, and returns the edges that are still open. */
function narrow(brackets: Brackets, open: Uint32Array, found: Float32Array, halve: boolean): Uint32Array {
  const { places, margins, along } = brackets;
  let count = 0;
  for (let n = 0; n < open.length; n++) {
    const edge = open[n];
    const slope = Math.abs(margins[2 * edge] - margins[2 * edge + 1]) / (places[2 * edge + 1] - places[2 * edge]);
    const end = found[n] < 0 === margins[2 * edge] < 0 ? 2 * edge : 2 * edge + 1;
    places[end] = along[edge];
    margins[end] = found[n];
    guess(brackets, edge);
    if (Math.abs(found[n]) <= CLOSE_ENOUGH * slope) continue;
    if (halve) along[edge] = (places[2 * edge] + places[2 * edge + 1]) / 2;
    open[count++] = edge;
  }
  return open.subarray(0, count);
}

function pointsOn(
  { origin, voxelSize }: Grid,
  edges: Int32Array,
  along: Float32Array,
  chosen: Uint32Array,
): Float32Array {
  const points = new Float32Array(3 * chosen.length);
  for (let n = 0; n < chosen.length; n++) {
    for (let axis = 0; axis < 3; axis++) {
      const doubled = edges[3 * chosen[n] + axis];
      points[3 * n + axis] = origin[axis] + ((doubled >> 1) + (doubled & 1) * along[chosen[n]]) * voxelSize;
    }
  }
  return points;
}

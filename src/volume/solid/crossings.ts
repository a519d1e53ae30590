import type { Task } from '../../core/task.ts';
import { pointsIn } from '../blocks.ts';
import type { Grid } from '../volume.ts';
import { LatticeSet } from './lattice-set.ts';
import type { Region } from './region.ts';

const ROUNDS = 6;
/** In voxels. */
const CLOSE_ENOUGH = 0.03;

/**
 * Where a region's boundary crosses edges of the grid, each given by twice its midpoint. The margin is smooth across a cap
 * and jumps across a face, so false position alternates with halving.
 */
export async function findCrossings(region: Region, grid: Grid, edges: Int32Array, task: Task): Promise<Float32Array> {
  const count = edges.length / 3;
  const voxels = new LatticeSet();
  const ends = new Int32Array(2 * count);
  for (let edge = 0; edge < count; edge++) {
    const x = edges[3 * edge];
    const y = edges[3 * edge + 1];
    const z = edges[3 * edge + 2];
    ends[2 * edge] = voxels.add(x >> 1, y >> 1, z >> 1);
    ends[2 * edge + 1] = voxels.add((x + 1) >> 1, (y + 1) >> 1, (z + 1) >> 1);
  }
  const atVoxels = await region.margins(pointsIn(grid, voxels.members, [0, 0, 0], Float32Array), task.part(0, 0.4));

  // Each edge's bracket: how far along the edge its two ends lie, and the margins there.
  const places = new Float32Array(2 * count);
  const margins = new Float32Array(2 * count);
  const along = new Float32Array(count);
  const estimate = (edge: number): void => {
    const share = margins[2 * edge] / (margins[2 * edge] - margins[2 * edge + 1]) || 0;
    along[edge] = places[2 * edge] + Math.min(Math.max(share, 0), 1) * (places[2 * edge + 1] - places[2 * edge]);
  };
  let open: number[] = [];
  for (let edge = 0; edge < count; edge++) {
    places[2 * edge + 1] = 1;
    margins[2 * edge] = atVoxels[ends[2 * edge]];
    margins[2 * edge + 1] = atVoxels[ends[2 * edge + 1]];
    estimate(edge);
    const gentle = Math.abs(margins[2 * edge] - margins[2 * edge + 1]) < region.gentle;
    if (margins[2 * edge] * margins[2 * edge + 1] < 0 && !gentle) open.push(edge);
  }

  const { origin, voxelSize } = grid;
  function pointsOn(chosen: ArrayLike<number>): Float32Array {
    const points = new Float32Array(3 * chosen.length);
    for (let n = 0; n < chosen.length; n++) {
      for (let axis = 0; axis < 3; axis++) {
        const doubled = edges[3 * chosen[n] + axis];
        points[3 * n + axis] = origin[axis] + ((doubled >> 1) + (doubled & 1) * along[chosen[n]]) * voxelSize;
      }
    }
    return points;
  }

  for (let round = 0; round < ROUNDS && open.length > 0; round++) {
    if (round >= 2 && round % 2 === 0)
      for (const edge of open) along[edge] = (places[2 * edge] + places[2 * edge + 1]) / 2;
    const found = await region.margins(pointsOn(open), task.part(1 - 0.6 / 2 ** round, 1 - 0.3 / 2 ** round));
    open = open.filter((edge, n) => {
      const slope = Math.abs(margins[2 * edge] - margins[2 * edge + 1]) / (places[2 * edge + 1] - places[2 * edge]);
      const end = found[n] < 0 === margins[2 * edge] < 0 ? 2 * edge : 2 * edge + 1;
      places[end] = along[edge];
      margins[end] = found[n];
      estimate(edge);
      return Math.abs(found[n]) > CLOSE_ENOUGH * slope;
    });
  }
  return pointsOn(ends.subarray(0, count).map((_, edge) => edge));
}

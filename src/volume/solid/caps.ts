// A cap is the smooth surface that closes a hole: where the side changes although no face is there.
import type { Task } from '../../core/task.ts';
import type { TriangleSources } from '../../summation/backend.ts';
import type { Band } from '../mesh-kernels.ts';
import { wholeCells } from '../blocks.ts';
import { cubeCases, cubeEdges } from '../ops/cube-cases.ts';
import { sideReader, type Sides } from '../sides.ts';
import type { Grid } from '../volume.ts';
import { findCrossings } from './crossings.ts';
import { LEAST_REACH } from './distance-band.ts';
import { LatticeSet } from './lattice-set.ts';
import type { Region } from './region.ts';

/** Twice the midpoint of each edge of a cube, from its lowest corner. */
const MIDPOINTS = cubeEdges.map(([from, to]) => [2, 1, 0].map((bit) => ((from >> bit) & 1) + ((to >> bit) & 1)));

/** Marching cubes around the edges that no face in `band` accounts for. The triangles face outward. */
export async function traceCaps(
  region: Region,
  grid: Grid,
  sides: Sides,
  band: Band,
  task: Task,
): Promise<TriangleSources> {
  const cubes = cubesAround(await band.openEdges(sides, task.part(0, 0.05)), wholeCells(grid));
  const sideAt = sideReader(sides);
  const edges = new LatticeSet();
  const triangles: number[] = [];
  for (let at = 0; at < cubes.length; at += 3) {
    const x = cubes[at];
    const y = cubes[at + 1];
    const z = cubes[at + 2];
    let inside = 0;
    for (let corner = 0; corner < 8; corner++)
      inside |= sideAt(x + (corner >> 2), y + ((corner >> 1) & 1), z + (corner & 1)) << corner;
    for (const loop of cubeCases[inside]) {
      const points = loop.map((edge) =>
        edges.add(2 * x + MIDPOINTS[edge][0], 2 * y + MIDPOINTS[edge][1], 2 * z + MIDPOINTS[edge][2]),
      );
      for (let last = 2; last < points.length; last++) triangles.push(points[0], points[last - 1], points[last]);
    }
    if (at % 30_000 === 0) await task.pause();
  }
  const positions = await findCrossings(region, grid, edges.members, task.part(0.1, 1));
  return { kind: 'triangles', positions, triangles: Uint32Array.from(triangles) };
}

/** A region's caps, traced on a grid that serves nothing else. */
export async function capsOver(region: Region, grid: Grid, task: Task): Promise<TriangleSources> {
  const sides = await region.sides(grid, task.part(0, 0.5));
  const { exposed } = await region.faces(grid.voxelSize, task.part(0.5, 0.5));
  return region.compute.mesh.withBand(grid, LEAST_REACH, async (band) => {
    await band.add(exposed, task.part(0.5, 0.6));
    return traceCaps(region, grid, sides, band, task.part(0.6, 1));
  });
}

/** The lowest corners of the four cubes around each edge, but for those that leave the grid. */
function cubesAround(edges: Int32Array, [endX, endY, endZ]: readonly number[]): Int32Array {
  const cubes = new LatticeSet();
  for (let at = 0; at < edges.length; at += 4) {
    for (let step = 0; step < 8; step++) {
      if (step & (4 >> edges[at + 3])) continue;
      const x = edges[at] - (step >> 2);
      const y = edges[at + 1] - ((step >> 1) & 1);
      const z = edges[at + 2] - (step & 1);
      if (Math.min(x, y, z) >= 0 && x + 1 < endX && y + 1 < endY && z + 1 < endZ) cubes.add(x, y, z);
    }
  }
  return cubes.members;
}

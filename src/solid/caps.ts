// A cap is the smooth surface that closes a hole: where the side changes although no face is there.
import type { TriangleSources } from '../compute/backend.ts';
import type { Grid } from '../compute/grid.ts';
import { LEAST_REACH } from '../compute/mesh-kernels.ts';
import { sideReader, type Sides } from '../compute/sides.ts';
import type { Task } from '../core/task.ts';
import { wholeCells } from './blocks.ts';
import { findCrossings } from './crossings.ts';
import { cubeCases, cubeEdges } from './cube-cases.ts';
import { LatticeSet } from './lattice-set.ts';
import type { Region } from './region.ts';

/** Twice the midpoint of each edge of a cube, from its lowest corner: x, y and z. */
const MIDPOINTS = Int8Array.from(
  cubeEdges.flatMap(([from, to]) => [2, 1, 0].map((bit) => ((from >> bit) & 1) + ((to >> bit) & 1))),
);
const CUBES_PER_PAUSE = 20_000;

/** Marching cubes around the `open` edges, each x, y, z and axis, which no face accounts for. The triangles face outward. */
export async function traceCaps(
  region: Pick<Region, 'margins' | 'gentle'>,
  grid: Grid,
  sides: Sides,
  open: Int32Array,
  task: Task,
): Promise<TriangleSources> {
  const cubes = cubesAround(open, wholeCells(grid));
  const edges = new LatticeSet();
  const triangles: number[] = [];
  for (let first = 0; first < cubes.length; first += 3 * CUBES_PER_PAUSE) {
    const some = cubes.subarray(first, first + 3 * CUBES_PER_PAUSE);
    march(some, casesOf(some, sides), edges, triangles);
    await task.pause();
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
    return traceCaps(region, grid, sides, await band.openEdges(sides, task.part(0.6, 0.6)), task.part(0.6, 1));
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

function casesOf(cubes: Int32Array, sides: Sides): Uint8Array {
  const sideAt = sideReader(sides);
  const cases = new Uint8Array(cubes.length / 3);
  for (let n = 0; n < 8 * cases.length; n++) {
    const at = 3 * (n >> 3);
    cases[n >> 3] |=
      sideAt(cubes[at] + ((n >> 2) & 1), cubes[at + 1] + ((n >> 1) & 1), cubes[at + 2] + (n & 1)) << (n & 7);
  }
  return cases;
}

/** Adds a fan of triangles for each loop of each cube. Their corners are numbered by `edges`. */
function march(cubes: Int32Array, cases: Uint8Array, edges: LatticeSet, triangles: number[]): void {
  for (let cube = 0, at = 0; cube < cases.length; cube++, at += 3) {
    const loops = cubeCases[cases[cube]];
    for (let loop = 0; loop < loops.length; loop++) {
      for (let corner = 0, first = 0, last = 0; corner < loops[loop].length; corner++) {
        const edge = 3 * loops[loop][corner];
        const point = edges.add(
          2 * cubes[at] + MIDPOINTS[edge],
          2 * cubes[at + 1] + MIDPOINTS[edge + 1],
          2 * cubes[at + 2] + MIDPOINTS[edge + 2],
        );
        if (corner === 0) first = point;
        if (corner > 1) triangles.push(first, last, point);
        last = point;
      }
    }
  }
}

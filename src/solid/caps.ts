// A cap is the smooth surface that closes a hole: where the side changes although no face is there.
import type { TriangleSources } from '../compute/backend.ts';
import type { Grid } from '../compute/grid.ts';
import { LEAST_REACH } from '../compute/mesh-kernels.ts';
import type { Task } from '../core/task.ts';
import type { Region } from './region.ts';

/** A region's caps, traced on a grid that serves nothing else. */
export async function capsOver(region: Region, grid: Grid, task: Task): Promise<TriangleSources> {
  const sides = await region.sides(grid, task.part(0, 0.5));
  const { exposed } = await region.faces(grid.voxelSize, task.part(0.5, 0.5));
  return region.compute.mesh.withBand(grid, LEAST_REACH, async (band) => {
    await band.add(exposed, task.part(0.5, 0.6));
    const open = await band.openEdges(sides, task.part(0.6, 0.6));
    return region.compute.solids.traceCaps({ grid, sides }, open, region, task.part(0.6, 1));
  });
}

import { BRICK } from '../../compute/cells.ts';
import type { Grid } from '../../compute/grid.ts';
import type { GridSides, Refined } from '../../compute/solid-kernels.ts';
import type { Task } from '../../core/task.ts';
import type { Body, Decision } from './body.ts';
import { cellsAround, coarsened, type Lattices } from './lattices.ts';

/** A flood's result in a cell depends on at most this many cells around it. */
export const FLOOD_MARGIN = 3;

/** The sides on a grid of whole cells, carried down from the nodes in steps of up to eight. */
export async function refineSides(
  body: Body,
  decision: Decision,
  lattices: Lattices,
  grid: Grid,
  task: Task,
): Promise<Refined> {
  const ratio = Math.round(decision.grid.voxelSize / grid.voxelSize);
  let coarse: GridSides = decision;
  if (ratio > BRICK) {
    const spanned = coarsened(lattices.spanned, Math.round((BRICK * grid.voxelSize) / lattices.voxels.voxelSize));
    coarse = await refineSides(
      body,
      decision,
      lattices,
      cellsAround(coarsened(grid, BRICK), FLOOD_MARGIN, spanned, 4),
      task.part(0, 0.1),
    );
  }
  return body.surface.compute.solids.refine(body.faces, coarse, grid, decision, task.part(0.1, 1));
}

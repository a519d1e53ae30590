import { BRICK, cellCounts, cellIndex } from '../../compute/cells.ts';
import type { Grid } from '../../compute/grid.ts';
import { allOfTile } from '../../compute/sides.ts';
import type { GridSides, Refined } from '../../compute/solid-kernels.ts';
import type { Task } from '../../core/task.ts';
import { perAxis } from '../../core/vector.ts';
import type { Body, Decision } from './body.ts';
import { cellsAround, coarsened, type Lattices } from './lattices.ts';

/** A flood's result in a cell depends on at most this many cells around it. */
export const FLOOD_MARGIN = 3;

/** The sides on a grid of whole cells, carried down from the nodes in steps of up to eight. `isClear` says that no face meets it. */
export async function refineSides(
  body: Body,
  decision: Decision,
  lattices: Lattices,
  grid: Grid,
  isClear: boolean,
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
      false,
      task.part(0, 0.1),
    );
    const tile = isClear ? tileUnder(coarse, grid) : undefined;
    if (tile) return { grid, sides: allOfTile(cellCounts(grid), tile), mouths: new Int32Array(0) };
  }
  return body.surface.compute.solids.refine(body.faces, coarse, grid, decision, task.part(0.1, 1));
}

/** The one tile that the coarse voxels in and on a grid of eight times finer ones all lie in, if there is one. */
function tileUnder({ grid: coarse, sides: { cells, slots } }: GridSides, { min, size }: Grid): number | undefined {
  const [low, high] = [0, 1].map((end) =>
    perAxis((axis) => Math.floor(((min[axis] + end * size[axis]) / BRICK - coarse.min[axis]) / BRICK)),
  );
  if (low.some((cell, axis) => cell < 0 || high[axis] >= cells[axis])) return undefined;
  const tile = slots[cellIndex(cells, ...low)];
  for (let x = low[0]; x <= high[0]; x++)
    for (let y = low[1]; y <= high[1]; y++)
      for (let z = low[2]; z <= high[2]; z++) if (slots[cellIndex(cells, x, y, z)] !== tile) return undefined;
  return tile < 0 ? tile : undefined;
}

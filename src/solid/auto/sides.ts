import { BRICK } from '../../compute/cells.ts';
import type { Grid } from '../../compute/grid.ts';
import type { GridSides, Refined, Settle } from '../../compute/solid-kernels.ts';
import type { Task } from '../../core/task.ts';
import type { Vec3 } from '../../core/vector.ts';
import { pointsIn } from '../blocks.ts';
import { LatticeSet } from '../lattice-set.ts';
import type { Body, Decision } from './body.ts';
import { capMargins } from './cap-margins.ts';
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
  const factor = Math.min(ratio, BRICK);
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

  /** Where the solid and the air met in the open, the winding number knows better than the flood. */
  const settle: Settle = async (mouths) => {
    const cubes = cubesAround(mouths, factor, grid.size);
    const offsets = Array.from({ length: factor ** 3 }, (_, n) => [
      Math.floor(n / factor ** 2),
      Math.floor(n / factor) % factor,
      n % factor,
    ]).flat();
    // A voxel on the side of a cube must not be taken for the cube before.
    const margins = await capMargins(
      body,
      decision,
      pointsIn(
        grid,
        cubes,
        offsets.map((offset) => offset + 1e-3),
        Float32Array,
      ),
      task.part(0.9, 0.9),
    );
    const voxels = new Int32Array(4 * margins.length);
    let length = 0;
    for (let cube = 0, point = 0; cube < cubes.length; cube += 3) {
      for (let at = 0; at < offsets.length; at += 3, point++) {
        if (Number.isNaN(margins[point])) continue;
        for (let axis = 0; axis < 3; axis++) voxels[length++] = cubes[cube + axis] + offsets[at + axis];
        voxels[length++] = margins[point] < 0 ? 1 : 0;
      }
    }
    return voxels.subarray(0, length);
  };
  return body.surface.compute.solids.refine(
    body.faces,
    coarse,
    grid,
    factor > 1 ? settle : undefined,
    task.part(0.1, 1),
  );
}

/** The lowest voxels of the cubes, `side` across, that have one of these edges in them or on them. */
function cubesAround(edges: Int32Array, side: number, size: Vec3): Int32Array {
  const cubes = new LatticeSet();
  const mask = side - 1;
  for (let at = 0; at < edges.length; at += 4) {
    const [x, y, z] = [edges[at], edges[at + 1], edges[at + 2]];
    const shared = ((x & mask ? 0 : 4) | (y & mask ? 0 : 2) | (z & mask ? 0 : 1)) & ~(4 >> edges[at + 3]);
    for (let step = shared; ; step = (step - 1) & shared) {
      const i = (x & ~mask) - (step >> 2) * side;
      const j = (y & ~mask) - ((step >> 1) & 1) * side;
      const k = (z & ~mask) - (step & 1) * side;
      if (i >= 0 && j >= 0 && k >= 0 && i < size[0] && j < size[1] && k < size[2]) cubes.add(i, j, k);
      if (step === 0) break;
    }
  }
  return cubes.members;
}

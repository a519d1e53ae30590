import { BRICK, cellCounts } from '../compute/cells.ts';
import type { Grid } from '../compute/grid.ts';
import { InputError } from '../core/errors.ts';
import { limits } from '../core/limits.ts';
import type { Task } from '../core/task.ts';
import type { Solid } from '../field/solid.ts';
import { checkBricks, estimateBricks } from './grid.ts';

const PROBES = 8192;
/** Steps that spread points evenly in a cube: the powers of 1 / g, where g⁴ = g + 1. */
const STEPS = [0.8191725134, 0.6710436067, 0.5497004779];

/** Refuses a band that takes more bricks than a volume may have, from the share of a few points that lie within it. */
export async function checkBand(solid: Solid, grid: Grid, band: number, task: Task): Promise<void> {
  if (estimateBricks(grid, band) < limits.bricks) return;
  const { origin, voxelSize, size } = grid;
  const points = Float64Array.from({ length: 3 * PROBES }, (_, at) => {
    const axis = at % 3;
    return origin[axis] + ((0.5 + Math.floor(at / 3) * STEPS[axis]) % 1) * size[axis] * voxelSize;
  });
  const silent = (of: Task): Task => ({ ...of, warn() {}, note() {}, part: () => silent(of) });
  const distances = await solid.distances(points, silent(task.part(0, 0))).catch((error: unknown) => {
    // What has no inside is left for the bake to tell of.
    if (error instanceof InputError) return new Float32Array(0);
    throw error;
  });
  // A brick is needed if any of its voxels is within the band, and those reach half a brick from its middle.
  const near = distances.filter((distance) => Math.abs(distance) < (band + BRICK / 2) * voxelSize).length;
  const [x, y, z] = cellCounts(grid);
  checkBricks((near / PROBES) * x * y * z);
}

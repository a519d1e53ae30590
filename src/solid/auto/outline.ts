import type { TriangleSources } from '../../compute/backend.ts';
import { BRICK, cellCounts } from '../../compute/cells.ts';
import { windowOf, type Grid } from '../../compute/grid.ts';
import { allOfTile, type Sides } from '../../compute/sides.ts';
import type { BandPlan } from '../../compute/solid-kernels.ts';
import type { Task } from '../../core/task.ts';
import { perAxis, type Vec3 } from '../../core/vector.ts';
import { countOf, joined } from '../pieces.ts';
import type { Body, Decision } from './body.ts';
import { cellsAround, covers, type Lattices } from './lattices.ts';
import { FLOOD_MARGIN, refineSides } from './sides.ts';

/** In voxels: a ball of half a voxel's diagonal around a face holds every voxel that the face passes through. */
export const LEAST_RADIUS = 0.87;
/** Thin parts are judged and measured from this many cells around. */
const THIN_MARGIN = 2;
/** In the local frame. Parts nearer than this meet within the rounding of their coordinates. */
export const ROUNDING = 1e-4;

/** How one geometry is to become a solid. */
export interface Setting {
  readonly body: Body;
  /** Nothing where the winding number alone is right. */
  decisionOn(lattices: Lattices, task: Task): Promise<Decision | undefined>;
}

/** A solid on the cells around a window, before its distances. */
export interface Outline extends BandPlan {
  readonly decision?: Decision;
  /** Whether no face or cap comes near, so that all of its cells are one tile. */
  readonly isUniform: boolean;
  /** The thin pieces, whether they are thickened or not. */
  readonly frail: TriangleSources;
}

/** Thin parts grow to twice `radius` voxels, unless that is 0. Distances will be wanted up to `reach` voxels. */
export async function outlineOn(
  setting: Setting,
  lattices: Lattices,
  window: Grid,
  radius: number,
  reach: number,
  task: Task,
): Promise<Outline> {
  const { body } = setting;
  const { compute, mesh } = body.surface;
  const decision = await setting.decisionOn(lattices, task.part(0, 0.4, 'chambers'));
  const inner = cellsAround(window, THIN_MARGIN, lattices.spanned, reach + radius + 1);
  const grid = cellsAround(inner, decision ? FLOOD_MARGIN + 1 : THIN_MARGIN, lattices.spanned, reach + radius + 1);
  const low = perAxis((axis) => (inner.min[axis] - grid.min[axis]) / BRICK);
  const high = perAxis((axis) => (grid.size[axis] - inner.size[axis]) / BRICK - low[axis]);

  const classify = task.part(0.4, 0.7, 'classify');
  const isClear = !covers(grid, lattices.spanned) && !meetsGrid(body.faces, grid);
  let sides: Sides;
  let caps = joined([]);
  if (decision) {
    const refined = await refineSides(body, decision, lattices, grid, isClear, classify);
    const boundary = {
      gentle: 0.03,
      margins: (points: Float32Array, part: Task) => compute.solids.capMargins(decision, points, part),
    };
    sides = refined.sides;
    if (refined.mouths.length > 0)
      caps = await compute.solids.traceCaps(refined, refined.mouths, boundary, task.part(0.7, 0.8, 'caps'));
  } else {
    task.state('method', 'ray');
    // Without a face or a rim, one cell speaks for all.
    const cast = await compute.mesh.castGrid(
      mesh,
      isClear ? windowOf(grid, [0, 0, 0], [BRICK, BRICK, BRICK]) : grid,
      'nonzero',
      classify,
    );
    sides = isClear ? allOfTile(cellCounts(grid), cast.slots[0]) : cast;
  }
  const none = { sides, thin: joined([]), growths: new Float32Array(0) };
  const found = isClear
    ? none
    : await compute.solids.findThin(body.faces, { grid, sides }, radius || LEAST_RADIUS, task.part(0.8, 1, 'thin'));
  return {
    grid,
    decision,
    isUniform: isClear && countOf(caps) === 0,
    margins: { low, high },
    reach,
    radius,
    faces: body.faces,
    caps,
    frail: found.thin,
    ...(radius > 0 ? found : none),
    layered: body.layered,
    slit: Math.min(ROUNDING / grid.voxelSize, 0.25),
  };
}

/** Where a window begins in the grid of its outline. */
export function startOf(window: Grid, { grid }: Outline): Vec3 {
  return perAxis((axis) => window.min[axis] - grid.min[axis]);
}

/** Whether the box of any face comes within a voxel of the grid. */
function meetsGrid({ positions, triangles }: TriangleSources, { origin, voxelSize, size }: Grid): boolean {
  // For each point, a bit for each side of the grid that it lies beyond.
  const beyond = new Uint8Array(positions.length / 3);
  for (let axis = 0; axis < 3; axis++) {
    const [low, high] = [origin[axis] - voxelSize, origin[axis] + size[axis] * voxelSize];
    for (let point = 0; point < beyond.length; point++) {
      const place = positions[3 * point + axis];
      beyond[point] |= (place < low ? 1 : place > high ? 8 : 0) << axis;
    }
  }
  for (let at = 0; at < triangles.length; at += 3)
    if ((beyond[triangles[at]] & beyond[triangles[at + 1]] & beyond[triangles[at + 2]]) === 0) return true;
  return false;
}

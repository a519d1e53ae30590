import type { TriangleSources } from '../../compute/backend.ts';
import { BRICK } from '../../compute/cells.ts';
import type { Grid } from '../../compute/grid.ts';
import type { Sides } from '../../compute/sides.ts';
import type { BandPlan } from '../../compute/solid-kernels.ts';
import type { Task } from '../../core/task.ts';
import { perAxis, type Vec3 } from '../../core/vector.ts';
import { joined } from '../pieces.ts';
import type { Body, Decision } from './body.ts';
import { cellsAround, type Lattices } from './lattices.ts';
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
  const inner = cellsAround(window, THIN_MARGIN, lattices.spanned, reach + radius + 1);
  const grid = cellsAround(inner, FLOOD_MARGIN + 1, lattices.spanned, reach + radius + 1);
  const low = perAxis((axis) => (inner.min[axis] - grid.min[axis]) / BRICK);
  const high = perAxis((axis) => (grid.size[axis] - inner.size[axis]) / BRICK - low[axis]);

  const decision = await setting.decisionOn(lattices, task.part(0, 0.4, 'chambers'));
  const classify = task.part(0.4, 0.7, 'classify');
  let sides: Sides;
  let caps = joined([]);
  if (decision) {
    const refined = await refineSides(body, decision, lattices, grid, classify);
    const boundary = {
      gentle: 0.03,
      margins: (points: Float32Array, part: Task) => compute.solids.capMargins(decision, points, part),
    };
    sides = refined.sides;
    if (refined.mouths.length > 0)
      caps = await compute.solids.traceCaps(refined, refined.mouths, boundary, task.part(0.7, 0.8, 'caps'));
  } else {
    task.state('method', 'ray');
    sides = await compute.mesh.castGrid(mesh, grid, 'nonzero', classify);
  }
  const found = await compute.solids.findThin(
    body.faces,
    { grid, sides },
    radius || LEAST_RADIUS,
    task.part(0.8, 1, 'thin'),
  );
  return {
    grid,
    decision,
    margins: { low, high },
    reach,
    radius,
    faces: body.faces,
    caps,
    frail: found.thin,
    ...(radius > 0 ? found : { sides, thin: joined([]), growths: new Float32Array(0) }),
    layered: body.layered,
    slit: Math.min(ROUNDING / grid.voxelSize, 0.25),
  };
}

/** Where a window begins in the grid of its outline. */
export function startOf(window: Grid, { grid }: Outline): Vec3 {
  return perAxis((axis) => window.min[axis] - grid.min[axis]);
}

import type { Grid } from '../../compute/grid.ts';
import { CLEARANCE } from '../../compute/meshing-kernels.ts';
import { perAxis } from '../../core/vector.ts';

/**
 * How points are rounded so that float32 holds them exactly. What is proved of them then holds in an STL file too. While
 * they are edited, they are moved and scaled without loss, so that a voxel is about 1 long and no coordinate is negative.
 */
export interface Snapping {
  /**
   * In steps, the first voxel's three coordinates and a voxel's length. Then a step in edited units, an edited unit in the
   * volume's, and the three coordinates there of the edited origin.
   */
  readonly record: Float64Array;
  /** A voxel's length in edited units. */
  readonly voxel: number;
}

/** For points that lie no more than one voxel beyond the grid. */
export function snappingOf({ origin, voxelSize, size }: Grid): Snapping {
  const stepAt = (length: number): number => 2 ** (Math.ceil(Math.log2(length)) - 24);
  const reach = Math.max(...origin.map((start, axis) => Math.max(voxelSize - start, start + size[axis] * voxelSize)));
  const finest = stepAt((Math.max(...size) + 2) * voxelSize);
  // So far from the origin that vertices would merge, only the formats that keep float64 or a centre can be right.
  const step = stepAt(reach) < CLEARANCE * voxelSize ? Math.max(stepAt(reach), finest) : finest;
  const unit = 2 ** Math.round(Math.log2(voxelSize));
  const base = perAxis((axis) => Math.floor((origin[axis] - voxelSize) / step) * step);
  const first = perAxis((axis) => (origin[axis] - base[axis]) / step);
  return { record: Float64Array.of(...first, voxelSize / step, step / unit, unit, ...base), voxel: voxelSize / unit };
}

import type { Grid } from '../../compute/grid.ts';
import { perAxis } from '../../core/vector.ts';
import { CLEARANCE } from './marching-cubes.ts';

/** Points rounded so that float32 holds them exactly. What is proved of them then holds in an STL file too. */
export interface Snapped {
  readonly world: Float64Array;
  /** The same points, moved and scaled without loss, so that a voxel is about 1 long and no coordinate is negative. */
  readonly local: Float32Array;
  /** A voxel's length among those. */
  readonly voxel: number;
}

/** `positions` are in voxels, and lie no more than one beyond the grid. */
export function snapped({ origin, voxelSize, size }: Grid, positions: Float64Array): Snapped {
  const stepAt = (length: number): number => 2 ** (Math.ceil(Math.log2(length)) - 24);
  const reach = Math.max(...origin.map((start, axis) => Math.max(voxelSize - start, start + size[axis] * voxelSize)));
  const finest = stepAt((Math.max(...size) + 2) * voxelSize);
  // So far from the origin that vertices would merge, only the formats that keep float64 or a centre can be right.
  const step = stepAt(reach) < CLEARANCE * voxelSize ? Math.max(stepAt(reach), finest) : finest;
  const unit = 2 ** Math.round(Math.log2(voxelSize));
  const base = perAxis((axis) => Math.floor((origin[axis] - voxelSize) / step) * step);
  const world = new Float64Array(positions.length);
  const local = new Float32Array(positions.length);
  for (let axis = 0; axis < 3; axis++) {
    const [start, scale] = [(origin[axis] - base[axis]) / step, voxelSize / step];
    for (let at = axis; at < positions.length; at += 3) {
      const offset = Math.floor(start + positions[at] * scale + 0.5) * step;
      world[at] = base[axis] + offset;
      local[at] = offset / unit;
    }
  }
  return { world, local, voxel: voxelSize / unit };
}

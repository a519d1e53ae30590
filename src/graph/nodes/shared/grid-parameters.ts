import { limits } from '../../../core/limits.ts';
import { integer, number } from '../../define-node.ts';

/** For nodes that call `layGrid`. */
export const gridParameters = {
  resolution: integer({
    default: 128,
    min: 1,
    max: limits.resolution,
    unit: 'voxels',
    description: 'Voxels across the longest side of the geometry.',
    when: { voxelSize: [0] },
  }),
  voxelSize: number({
    default: 0,
    min: 0,
    unit: 'units',
    zero: 'automatic',
    description: 'A fixed size instead of the resolution. Grids of one voxel size share one lattice.',
  }),
  padding: integer({
    default: 3,
    min: 0,
    unit: 'voxels',
    advanced: true,
    description: 'Voxels added on each side of the geometry. A band that is wider is cut off there.',
  }),
};

export const bandParameter = number({
  default: 3,
  min: 0,
  unit: 'voxels',
  zero: 'full',
  description: 'How far from the surface distances are kept. Full keeps them in every voxel.',
});

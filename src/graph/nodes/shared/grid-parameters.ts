import { limits } from '../../../core/limits.ts';
import { choice, integer, number, vector, volume } from '../../define-node.ts';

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
    description:
      'A fixed size instead of the resolution. Use the same size for several bakes, and their voxels line up.',
  }),
  padding: integer({
    default: 3,
    min: 0,
    unit: 'voxels',
    advanced: true,
    description: 'Voxels added on each side of the geometry. A band that is wider is cut off there.',
  }),
};

/** For nodes whose grid the user may place. */
export const placedGridParameters = {
  grid: choice({
    choices: ['fit', 'box', 'size'],
    default: 'fit',
    advanced: true,
    description:
      'Fit covers the geometry. Box covers a box of your own. Size has an exact number of voxels, with the geometry in the middle.',
  }),
  resolution: { ...gridParameters.resolution, when: { voxelSize: [0], grid: ['fit', 'box'] } },
  voxelSize: { ...gridParameters.voxelSize, when: { grid: ['fit', 'box'] } },
  padding: { ...gridParameters.padding, when: { grid: ['fit', 'size'] } },
  boxMin: vector({
    default: [-1, -1, -1],
    unit: 'units',
    when: { grid: ['box'] },
    description: "The low corner of the grid's box.",
  }),
  boxMax: vector({
    default: [1, 1, 1],
    unit: 'units',
    when: { grid: ['box'] },
    description: 'Its high corner. The solid is still that of the whole geometry.',
  }),
  size: vector({
    default: [64, 64, 64],
    unit: 'voxels',
    when: { grid: ['size'] },
    description: 'Voxels along x, y and z, padding included.',
  }),
};

export const likeInput = volume({
  optional: true,
  description: 'A volume whose grid is taken, in place of the settings below.',
});

export const bandParameter = number({
  default: 3,
  min: 0,
  unit: 'voxels',
  zero: 'full',
  description: 'How far from the surface distances are kept. Full keeps them in every voxel.',
});

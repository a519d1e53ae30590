import { limits } from '../../../core/limits.ts';
import { lengthUnits } from '../../../formats/write/mesh/formats.ts';
import { boolean, choice, integer, number } from '../../define-node.ts';

/** How a volume becomes a mesh. The defaults are plain marching cubes, which is what saved documents have. */
export const meshingParameters = {
  crisp: boolean({
    default: false,
    description: "Keeps a mesh's edges and corners sharp, where voxels would bevel them.",
  }),
  simplify: number({
    default: 0,
    min: 0,
    unit: 'voxels',
    zero: 'off',
    description: "How far a mesh's surface may move, in voxels, to save triangles. 0 keeps every triangle.",
  }),
  triangles: integer({
    default: 0,
    min: 0,
    max: limits.triangles,
    zero: 'any',
    description: 'The most triangles that a mesh may have. Its surface moves as far as that takes.',
  }),
};

/** What `bake` and new graphs state. */
export const newSurfaceValues = { crisp: true, simplify: 0.1 };

export const unitParameter = choice({
  choices: lengthUnits,
  default: 'mm',
  advanced: true,
  description: 'The length that a .3mf file gives one unit. No number is changed.',
});

/** What Export takes for a mesh format. */
export const surfaceParameters = { ...meshingParameters, unit: unitParameter };

import { choice, defineNode, geometry, integer, number } from '../define-node.ts';
import { placementParameters } from './shared/placement-parameters.ts';

const { translation, rotation, scale } = placementParameters;

export const shapeNode = defineNode({
  id: 'shape',
  label: 'Shape',
  category: 'Input',
  description: 'A mesh made about the origin, with z up: whole, or broken on purpose.',
  traits: ['places'],
  inputs: {},
  outputs: { geometry: geometry() },
  parameters: {
    shape: choice({
      choices: ['box', 'sphere', 'cylinder', 'cone', 'torus', 'knot', 'plane', 'duck'],
      default: 'sphere',
      description: 'The duck is made of overlapping parts: body, head, beak, wing and eye.',
    }),
    size: number({ default: 2, min: 1e-12, max: 1e12, unit: 'units', description: 'The longest side.' }),
    detail: integer({ default: 64, min: 6, max: 512, description: 'Faces around a circle.' }),
    holes: integer({ default: 0, min: 0, max: 100, description: 'Round holes to cut.' }),
    flips: integer({ default: 0, min: 0, max: 100, description: 'Round patches of faces to flip.' }),
    holeSize: number({
      default: 0.07,
      min: 0,
      max: 0.5,
      advanced: true,
      description: 'The radius of each hole and flipped patch, as a share of the size.',
    }),
    seed: integer({ default: 0, min: 0, advanced: true, description: 'Another seed puts the damage elsewhere.' }),
    translation: { ...translation, advanced: true },
    rotation: { ...rotation, advanced: true },
    scale: { ...scale, advanced: true },
  },
  async evaluate(_, { shape, size, detail, holes, flips, holeSize, seed, ...placement }) {
    const { createShape } = await import('../../geometry/shapes.ts');
    const { damage } = await import('../../geometry/damage.ts');
    const { transformGeometry } = await import('../../geometry/transform-geometry.ts');
    const made = damage(createShape(shape, size, detail), { holes, flips, holeSize, seed });
    return { geometry: transformGeometry(made, placement) };
  },
});

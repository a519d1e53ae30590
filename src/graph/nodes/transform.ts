import { defineNode, geometry, vector } from '../define-node.ts';

export const transformNode = defineNode({
  id: 'transform',
  label: 'Transform',
  category: 'Geometry',
  description: 'Scales geometry, turns it about the origin, and then moves it.',
  inputs: { geometry: geometry() },
  outputs: { geometry: geometry() },
  parameters: {
    translation: vector({ default: [0, 0, 0], description: 'How far to move along x, y and z.' }),
    rotation: vector({ default: [0, 0, 0], description: 'Degrees about x, then y, then z.' }),
    scale: vector({ default: [1, 1, 1], description: 'A negative factor mirrors, and faces still point outward.' }),
  },
  async evaluate(inputs, transform) {
    const { transformGeometry } = await import('../../geometry/transform-geometry.ts');
    return { geometry: transformGeometry(inputs.geometry, transform) };
  },
});

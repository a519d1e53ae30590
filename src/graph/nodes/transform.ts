import { defineNode, geometry } from '../define-node.ts';
import { placementParameters } from './shared/placement-parameters.ts';

export const transformNode = defineNode({
  id: 'transform',
  label: 'Transform',
  category: 'Geometry',
  description: 'Scales geometry, turns it about the origin, and then moves it.',
  traits: ['places'],
  inputs: { geometry: geometry() },
  outputs: { geometry: geometry() },
  parameters: placementParameters,
  async evaluate(inputs, transform) {
    const { transformGeometry } = await import('../../geometry/transform-geometry.ts');
    return { geometry: transformGeometry(inputs.geometry, transform) };
  },
});

import { boundsOf } from '../../geometry/bounds.ts';
import { defineNode, geometry, number, vector } from '../define-node.ts';
import { gridParameters } from './shared/grid-parameters.ts';

export const slicePlaneNode = defineNode({
  id: 'slice-plane',
  label: 'Slice Plane',
  category: 'Geometry',
  description: 'A flat mesh of evenly spaced points through a geometry, as places to ask about.',
  inputs: { geometry: geometry({ description: 'Only its bounds count.' }) },
  outputs: { points: geometry() },
  parameters: {
    normal: vector({ default: [0, 0, 1], description: 'The direction that the plane faces.' }),
    offset: number({ default: 0, unit: 'units', description: 'How far the plane lies from the centre of the bounds.' }),
    resolution: {
      ...gridParameters.resolution,
      unit: 'points',
      when: undefined,
      description: 'Points across the longest side of the geometry.',
    },
    padding: { ...gridParameters.padding, unit: 'points', description: 'Points added on each side.' },
  },
  async evaluate(inputs, parameters, { task }) {
    const { slicePlane } = await import('../queries/lattices.ts');
    return { points: slicePlane(boundsOf(inputs.geometry), parameters, task) };
  },
});

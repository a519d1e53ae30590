import { boundsOf } from '../../geometry/bounds.ts';
import { defineNode, geometry } from '../define-node.ts';
import { gridParameters } from './shared/grid-parameters.ts';

export const gridPointsNode = defineNode({
  id: 'grid-points',
  label: 'Grid Points',
  category: 'Geometry',
  description: 'The centres of the voxels of a grid over a geometry, z fastest, as places to ask about.',
  inputs: { geometry: geometry({ description: 'Only its bounds count.' }) },
  outputs: { points: geometry() },
  parameters: { ...gridParameters, resolution: { ...gridParameters.resolution, default: 32 } },
  async evaluate(inputs, parameters, context) {
    const { gridPoints } = await import('../queries/lattices.ts');
    return { points: gridPoints(context.layGrid(boundsOf(inputs.geometry), { ...parameters, band: Infinity })) };
  },
});

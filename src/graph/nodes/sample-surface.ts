import { limits } from '../../core/limits.ts';
import { defineNode, geometry, integer } from '../define-node.ts';

export const sampleSurfaceNode = defineNode({
  id: 'sample-surface',
  label: 'Sample Surface',
  category: 'Geometry',
  description: 'Scatters oriented points over faces and curves, each with its share of the area and the mass.',
  inputs: { geometry: geometry() },
  outputs: { geometry: geometry({ label: 'Points' }) },
  parameters: {
    count: integer({ default: 65_536, min: 1, max: limits.points, description: 'More points resolve finer detail.' }),
    seed: integer({ default: 0, min: 0, description: 'Another seed gives other points.' }),
  },
  async evaluate(inputs, parameters, { task }) {
    const { sampleSurface } = await import('../../geometry/sample-surface.ts');
    return { geometry: await sampleSurface(inputs.geometry, parameters, task) };
  },
});

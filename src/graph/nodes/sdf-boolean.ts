import { choice, defineNode, number, volume } from '../define-node.ts';
import { shaped } from './shared/shaping.ts';

const whyEmpty = {
  union: 'so are both inputs',
  intersection: 'A and B do not overlap',
  difference: 'B covers all of A',
};

export const sdfBooleanNode = defineNode({
  id: 'sdf-boolean',
  label: 'SDF Boolean',
  category: 'Volume',
  keywords: 'union difference intersection subtract csg cut',
  description: 'Joins two solids, keeps what they share, or cuts one out of the other.',
  inputs: {
    a: volume({ description: 'The result takes its voxels.' }),
    b: volume({ description: 'It may lie on any other grid.' }),
  },
  outputs: { volume: volume() },
  parameters: {
    operation: choice({
      choices: ['union', 'intersection', 'difference'],
      default: 'union',
      description: 'The difference is A without B.',
    }),
    blend: number({
      label: 'Blend Radius',
      default: 0,
      min: 0,
      unit: 'units',
      description: 'Rounds the seam where the two surfaces meet.',
    }),
  },
  async evaluate({ a, b }, parameters, context) {
    const { compute, task } = context;
    const { combineVolumes } = await import('../../volume/ops/boolean.ts');
    return shaped(
      await combineVolumes(a, b, parameters, compute.voxels, task),
      [a, b],
      context,
      whyEmpty[parameters.operation],
      parameters.operation,
    );
  },
});

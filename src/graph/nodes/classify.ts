import { choice, defineNode, field, geometry } from '../define-node.ts';
import { levelParameter, ruleParameter } from './shared/side-parameters.ts';

export const classifyNode = defineNode({
  id: 'classify',
  label: 'Classify',
  category: 'Geometry',
  description: 'Marks the points or faces of a geometry as inside (1) or outside (0) another, and can keep one side.',
  inputs: { geometry: geometry(), field: field({ description: "The other geometry's winding number, or any field." }) },
  outputs: { geometry: geometry({ description: 'It has the attribute "inside".' }) },
  parameters: {
    domain: choice({
      choices: ['points', 'faces'],
      default: 'points',
      description: "The points of a cloud or a mesh's vertices, or faces by their centres.",
    }),
    keep: choice({
      choices: ['all', 'inside', 'outside'],
      default: 'all',
      description: 'Removes the other side. A face or a curve goes with any of its points.',
    }),
    rule: ruleParameter,
    level: levelParameter,
  },
  async evaluate(inputs, parameters, { task }) {
    const { classify } = await import('../queries/classify.ts');
    return { geometry: await classify(inputs.geometry, inputs.field, parameters, task) };
  },
});

import { defineNode, vector, vectorSocket } from '../define-node.ts';

export const vectorNode = defineNode({
  id: 'vector',
  label: 'Vector',
  category: 'Input',
  description: 'One vector that can drive several parameters.',
  inputs: {},
  outputs: { vector: vectorSocket() },
  parameters: { vector: vector({ default: [0, 0, 0], description: 'Its x, y and z.' }) },
  evaluate: (_, parameters) => ({ vector: parameters.vector }),
});

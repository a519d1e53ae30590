import { defineNode, field } from '../define-node.ts';

export const positionNode = defineNode({
  id: 'position',
  label: 'Position',
  category: 'Field',
  description: 'Where each point is, as a vector and as its x, y and z.',
  keywords: 'coordinates height gradient',
  inputs: {},
  outputs: { position: field({ width: 3 }), x: field(), y: field(), z: field() },
  parameters: {},
  evaluate: async () => (await import('../../field/vectors.ts')).positionFields(),
});

import { defineNode, number, vectorSocket } from '../define-node.ts';

export const combineXyzNode = defineNode({
  id: 'combine-xyz',
  label: 'Combine XYZ',
  category: 'Math',
  description: 'Makes a vector of three numbers.',
  inputs: {},
  outputs: { vector: vectorSocket() },
  parameters: {
    x: number({ default: 0, description: 'Along x.' }),
    y: number({ default: 0, description: 'Along y.' }),
    z: number({ default: 0, description: 'Along z.' }),
  },
  evaluate: (_, { x, y, z }) => ({ vector: [x, y, z] as const }),
});

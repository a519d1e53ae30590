import { defineNode, numberSocket, vector } from '../define-node.ts';

export const separateXyzNode = defineNode({
  id: 'separate-xyz',
  label: 'Separate XYZ',
  category: 'Math',
  description: 'Takes a vector apart into three numbers.',
  inputs: {},
  outputs: { x: numberSocket(), y: numberSocket(), z: numberSocket() },
  parameters: { vector: vector({ default: [0, 0, 0], description: 'The vector.' }) },
  evaluate: (_, { vector: [x, y, z] }) => ({ x, y, z }),
});

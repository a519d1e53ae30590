import { defineNode, number, numberSocket } from '../define-node.ts';

export const valueNode = defineNode({
  id: 'value',
  label: 'Value',
  category: 'Input',
  description: 'One number that can drive several parameters.',
  inputs: {},
  outputs: { value: numberSocket() },
  parameters: { value: number({ default: 0, description: 'The number.' }) },
  evaluate: (_, { value }) => ({ value }),
});

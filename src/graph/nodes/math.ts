import { finite, numberOperations } from '../arithmetic.ts';
import { choice, defineNode, number, numberSocket } from '../define-node.ts';

const operations = Object.keys(numberOperations) as (keyof typeof numberOperations)[];
const ofTwo = operations.filter((name) => numberOperations[name].length === 2);

export const mathNode = defineNode({
  id: 'math',
  label: 'Math',
  category: 'Math',
  description: 'Calculates with one number or two, to drive parameters.',
  inputs: {},
  outputs: { value: numberSocket() },
  parameters: {
    operation: choice({
      choices: operations,
      default: 'add',
      description: 'Angles are in degrees. Snap gives the multiple of B that is nearest to A.',
    }),
    a: number({ default: 0, description: 'The first number.' }),
    b: number({ default: 1, when: { operation: ofTwo }, description: 'The second number.' }),
  },
  evaluate: (_, { operation, a, b }, { task }) => ({
    value: finite(numberOperations[operation](a, b), (message) => task.warn(message)),
  }),
});

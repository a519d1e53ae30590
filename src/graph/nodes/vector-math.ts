import { perAxis } from '../../core/vector.ts';
import { finite, vectorOperations } from '../arithmetic.ts';
import { choice, defineNode, number, numberSocket, vector, vectorSocket } from '../define-node.ts';

const operations = Object.keys(vectorOperations) as (keyof typeof vectorOperations)[];
const ofTwo = operations.filter((name) => vectorOperations[name].length === 2);

export const vectorMathNode = defineNode({
  id: 'vector-math',
  label: 'Vector Math',
  category: 'Math',
  description: 'Calculates with one vector or two, to drive parameters.',
  inputs: {},
  outputs: {
    vector: vectorSocket({ description: 'Where the result is a number, it has that along each axis.' }),
    value: numberSocket({ description: 'Where the result is a vector, this is its length.' }),
  },
  parameters: {
    operation: choice({
      choices: operations,
      default: 'add',
      description: 'Dot, distance and length give a number, and the others a vector.',
    }),
    a: vector({ default: [0, 0, 0], description: 'The first vector.' }),
    b: vector({ default: [0, 0, 0], when: { operation: ofTwo }, description: 'The second vector.' }),
    factor: number({ default: 1, when: { operation: ['scale'] }, description: 'What A is scaled by.' }),
  },
  evaluate(_, { operation, a, b, factor }, { task }) {
    const result = vectorOperations[operation](a, b, factor);
    const parts = perAxis((axis) =>
      finite(typeof result === 'number' ? result : result[axis], (message) => task.warn(message)),
    );
    return { vector: parts, value: typeof result === 'number' ? parts[0] : Math.hypot(...parts) };
  },
});

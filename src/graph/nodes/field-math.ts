import { choice, defineNode, field, number } from '../define-node.ts';

const binary = ['add', 'subtract', 'multiply', 'divide', 'minimum', 'maximum'] as const;

export const fieldMathNode = defineNode({
  id: 'field-math',
  label: 'Field Math',
  category: 'Field',
  description: 'Combines a field with another, or with a number, at each point.',
  inputs: {
    a: field({ width: 'any' }),
    b: field({ width: 'any', optional: true, description: 'Without it, Value takes its place.' }),
  },
  outputs: { field: field({ width: 'any', scalarWhen: { operation: 'length' } }) },
  parameters: {
    operation: choice({
      choices: [...binary, 'absolute', 'negate', 'length'],
      default: 'add',
      description:
        'Absolute, negate and length use only A. Length makes one number of a vector. Dividing by zero gives zero.',
    }),
    value: number({ default: 0, when: { operation: binary }, description: 'Stands in for B when that is not linked.' }),
  },
  async evaluate({ a, b }, { operation, value }) {
    if (operation === 'length') return { field: (await import('../../field/vectors.ts')).lengthField(a) };
    const { fieldMath } = await import('../../field/field-math.ts');
    return { field: fieldMath(operation, a, b ?? value) };
  },
});

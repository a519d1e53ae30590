import { choice, defineNode, field, number, vector } from '../define-node.ts';

const length = { min: 1e-12, max: 1e12, unit: 'units' };

export const primitiveNode = defineNode({
  id: 'primitive',
  label: 'Primitive',
  category: 'Field',
  description: 'The exact signed distance to a simple solid, whose axis is z.',
  inputs: {},
  outputs: { field: field() },
  parameters: {
    shape: choice({
      choices: ['sphere', 'box', 'cylinder', 'capsule', 'torus', 'plane'],
      default: 'sphere',
      description: 'A plane is solid below its centre, without end.',
    }),
    centre: vector({ default: [0, 0, 0], unit: 'units', description: 'Where its middle is.' }),
    radius: number({
      ...length,
      default: 1,
      when: { shape: ['sphere', 'cylinder', 'capsule', 'torus'] },
      description: 'For a torus, from its centre to the middle of its tube.',
    }),
    height: number({
      ...length,
      default: 2,
      when: { shape: ['cylinder', 'capsule'] },
      description: "A capsule's round ends are added to this.",
    }),
    tubeRadius: number({ ...length, default: 0.25, when: { shape: ['torus'] }, description: "Half the tube's width." }),
    size: vector({ default: [2, 2, 2], unit: 'units', when: { shape: ['box'] }, description: 'Its three sides.' }),
  },
  async evaluate(_, parameters) {
    const { primitiveField } = await import('../../field/primitives.ts');
    return { field: primitiveField(parameters) };
  },
});

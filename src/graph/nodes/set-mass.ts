import { defineNode, geometry, number, text } from '../define-node.ts';

export const setMassNode = defineNode({
  id: 'set-mass',
  label: 'Set Mass',
  category: 'Geometry',
  description: 'Sets the mass, or charge, that a part has in a potential or a smooth distance.',
  inputs: { geometry: geometry() },
  outputs: { geometry: geometry() },
  parameters: {
    part: text({
      default: '',
      description: 'The name of an object or group; * stands for any text. Empty takes everything.',
    }),
    mass: number({ default: 1, description: 'The whole mass, spread evenly over the part. It may be negative.' }),
  },
  async evaluate(inputs, { part, mass }) {
    const { setMass } = await import('../../geometry/set-mass.ts');
    return { geometry: setMass(inputs.geometry, part, mass) };
  },
});

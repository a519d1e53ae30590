import { defineNode, geometry, number } from '../define-node.ts';
import { sumOptionsOf, sumOutputs, sumParameters, withError } from './shared/sum-parameters.ts';

export const potentialNode = defineNode({
  id: 'potential',
  label: 'Potential',
  category: 'Field',
  description: 'The Coulomb or gravitational potential of point masses: −Σ m / (r + softening).',
  inputs: { geometry: geometry({ description: 'Points with masses. Faces and curves are sampled first.' }) },
  outputs: sumOutputs,
  parameters: {
    softening: number({
      default: 0,
      min: 0,
      unit: 'units',
      description: 'Added to every distance, which keeps the potential small near a source.',
    }),
    ...sumParameters,
  },
  async evaluate(inputs, { softening, ...parameters }, { compute }) {
    const { sumField } = await import('../../field/sum-field.ts');
    return withError(
      sumField(inputs.geometry, { name: 'potential', softening }, sumOptionsOf(parameters), compute.backend),
    );
  },
});

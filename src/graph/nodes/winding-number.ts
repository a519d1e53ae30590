import { defineNode, field, geometry, number } from '../define-node.ts';
import { sumOptionsOf, sumOutputs, sumParameters, withError } from './shared/sum-parameters.ts';

export const windingNumberNode = defineNode({
  id: 'winding-number',
  label: 'Winding Number',
  category: 'Field',
  description: 'How often a mesh or a cloud wraps around each place: 1 inside, 0 outside, and smooth across holes.',
  inputs: { geometry: geometry() },
  outputs: { ...sumOutputs, field: field({ quantity: 'winding' }) },
  parameters: {
    ...sumParameters,
    softening: number({
      default: 0,
      min: 0,
      unit: 'units',
      advanced: true,
      description: 'Blurs each point of a cloud over this distance. Triangles are never softened.',
    }),
  },
  async evaluate(inputs, { softening, ...parameters }, { compute }) {
    const { windingField } = await import('../../solid/winding-field.ts');
    return withError(windingField(inputs.geometry, { ...sumOptionsOf(parameters), softening }, compute));
  },
});

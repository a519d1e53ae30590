import { defineNode, field, geometry } from '../define-node.ts';

export const unsignedDistanceNode = defineNode({
  id: 'unsigned-distance',
  label: 'Unsigned Distance',
  category: 'Field',
  description: 'The distance to the nearest face, curve or point.',
  keywords: 'geometry proximity udf',
  inputs: { geometry: geometry() },
  outputs: { field: field({ quantity: 'udf' }) },
  parameters: {},
  async evaluate(inputs, _, { compute }) {
    const { unsignedDistanceField } = await import('../../solid/distance-field.ts');
    return { field: unsignedDistanceField(inputs.geometry, compute) };
  },
});

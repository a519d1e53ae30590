import { defineNode, field } from '../define-node.ts';
import { solidOptionsOf, solidParameters } from './shared/side-parameters.ts';

export const signedDistanceNode = defineNode({
  id: 'signed-distance',
  label: 'Signed Distance',
  category: 'Field',
  description: 'The distance to the solid that a winding number encloses, negative inside.',
  inputs: { winding: field({ label: 'Winding Number', quantity: 'winding' }) },
  outputs: { field: field({ quantity: 'sdf' }) },
  parameters: solidParameters,
  async evaluate({ winding }, parameters) {
    const { signedDistanceField } = await import('../../solid/distance-field.ts');
    return { field: signedDistanceField(winding, solidOptionsOf(parameters)) };
  },
});

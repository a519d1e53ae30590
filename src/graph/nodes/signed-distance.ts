import { defineNode, field } from '../define-node.ts';
import { ruleParameter, thicknessParameter } from './shared/side-parameters.ts';

export const signedDistanceNode = defineNode({
  id: 'signed-distance',
  label: 'Signed Distance',
  category: 'Field',
  description: 'The distance to the solid that a winding number encloses, negative inside.',
  inputs: { winding: field({ label: 'Winding Number' }) },
  outputs: { field: field() },
  parameters: { rule: ruleParameter, thickness: thicknessParameter },
  async evaluate({ winding }, parameters) {
    const { signedDistanceField } = await import('../../volume/distance-field.ts');
    return { field: signedDistanceField(winding, parameters) };
  },
});

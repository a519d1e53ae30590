import { defineNode, field } from '../define-node.ts';
import { placementParameters } from './shared/placement-parameters.ts';

export const transformFieldNode = defineNode({
  id: 'transform-field',
  label: 'Transform Field',
  category: 'Field',
  description: 'Scales a field, turns it about the origin, and then moves it. Distances are scaled with it.',
  keywords: 'move rotate warp distort',
  traits: ['places'],
  inputs: {
    field: field({ width: 'any' }),
    displacement: field({ width: 3, optional: true, description: 'Then moves each part by the vector there.' }),
  },
  outputs: { field: field({ width: 'any' }) },
  parameters: placementParameters,
  async evaluate(inputs, transform) {
    const { displaceField, transformField } = await import('../../field/transform-field.ts');
    const moved = transformField(inputs.field, transform);
    return { field: inputs.displacement ? displaceField(moved, inputs.displacement) : moved };
  },
});

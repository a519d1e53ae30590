import { defineNode, field, vector } from '../define-node.ts';

export const transformFieldNode = defineNode({
  id: 'transform-field',
  label: 'Transform Field',
  category: 'Field',
  description: 'Scales a field, turns it about the origin, and then moves it. Distances are scaled with it.',
  keywords: 'move rotate warp distort',
  inputs: {
    field: field({ width: 'any' }),
    displacement: field({ width: 3, optional: true, description: 'Then moves each part by the vector there.' }),
  },
  outputs: { field: field({ width: 'any' }) },
  parameters: {
    translation: vector({ default: [0, 0, 0], description: 'How far to move along x, y and z.' }),
    rotation: vector({ default: [0, 0, 0], description: 'Degrees about x, then y, then z.' }),
    scale: vector({ default: [1, 1, 1], description: 'A negative factor mirrors.' }),
  },
  async evaluate(inputs, transform) {
    const { displaceField, transformField } = await import('../../field/transform-field.ts');
    const moved = transformField(inputs.field, transform);
    return { field: inputs.displacement ? displaceField(moved, inputs.displacement) : moved };
  },
});

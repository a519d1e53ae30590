import { defineNode, field, number } from '../define-node.ts';

export const mixNode = defineNode({
  id: 'mix',
  label: 'Mix',
  category: 'Field',
  description: 'Blends two fields. Of two distances, it makes a shape between theirs.',
  keywords: 'lerp morph interpolate',
  inputs: {
    a: field({ width: 'any' }),
    b: field({ width: 'any' }),
    amount: field({ optional: true, description: 'Takes the place of Factor, to vary it from place to place.' }),
  },
  outputs: { field: field({ width: 'any' }) },
  parameters: { factor: number({ default: 0.5, min: 0, max: 1, description: '0 gives A, and 1 gives B.' }) },
  async evaluate({ a, b, amount }, { factor }) {
    const { mixFields } = await import('../../field/mix.ts');
    return { field: mixFields(a, b, amount ?? factor) };
  },
});

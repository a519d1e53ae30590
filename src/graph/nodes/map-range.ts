import { choice, defineNode, field, number } from '../define-node.ts';

export const mapRangeNode = defineNode({
  id: 'map-range',
  label: 'Map Range',
  category: 'Field',
  description: "Takes a field's values from one range to another.",
  keywords: 'remap fit ramp',
  inputs: { field: field({ width: 'any' }) },
  outputs: { field: field({ width: 'any' }) },
  parameters: {
    fromMin: number({ default: 0, description: 'The value that becomes To Min.' }),
    fromMax: number({ default: 1, description: 'The value that becomes To Max.' }),
    toMin: number({ default: 0, description: 'What From Min becomes. It may be above To Max.' }),
    toMax: number({ default: 1, description: 'What From Max becomes.' }),
    ends: choice({
      choices: ['clamp', 'smooth', 'extend'],
      default: 'clamp',
      description: 'Values stop at the ends of the range, ease into them, or carry on past them.',
    }),
  },
  async evaluate(inputs, parameters) {
    const { mapRange } = await import('../../field/map-range.ts');
    return { field: mapRange(inputs.field, parameters) };
  },
});

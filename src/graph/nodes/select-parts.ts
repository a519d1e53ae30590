import { defineNode, geometry, text } from '../define-node.ts';

export const selectPartsNode = defineNode({
  id: 'select-parts',
  label: 'Select Parts',
  category: 'Geometry',
  description: 'Keeps or removes objects and groups by their names, ignoring case.',
  keywords: 'exclude only delete filter separate',
  inputs: { geometry: geometry() },
  outputs: { geometry: geometry() },
  parameters: {
    only: text({
      default: '',
      description:
        'Keeps just these parts, such as *LOD0. Put ; between names; * stands for any text, and ? for one letter.',
    }),
    exclude: text({ default: '', description: 'Leaves out these parts, such as UCX_*.' }),
  },
  async evaluate(inputs, { only, exclude }) {
    if (inputs.geometry.positions.length === 0) return inputs;
    const { chooseParts } = await import('../../geometry/parts.ts');
    const patterns = (list: string): string[] =>
      list
        .split(';')
        .map((pattern) => pattern.trim())
        .filter(Boolean);
    return { geometry: chooseParts(inputs.geometry, patterns(only), patterns(exclude)) };
  },
});

import { defineNode, field, text, volume } from '../define-node.ts';

export const sampleChannelNode = defineNode({
  id: 'sample-channel',
  label: 'Sample Channel',
  category: 'Field',
  description: "Reads one of a volume's channels at any point.",
  inputs: { volume: volume() },
  outputs: { field: field({ width: 'any' }) },
  parameters: { name: text({ default: 'colour', description: 'Such as colour, part or gradient.' }) },
  async evaluate(inputs, { name }) {
    const { channelField } = await import('../../volume/channels/fields.ts');
    return { field: channelField(inputs.volume, name) };
  },
});

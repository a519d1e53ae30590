import { withChannels } from '../../volume/channels/channel.ts';
import { defineNode, field, text, volume } from '../define-node.ts';

export const storeChannelNode = defineNode({
  id: 'store-channel',
  label: 'Store Channel',
  category: 'Volume',
  description: "Stores a field's value in each voxel, beside the volume's own.",
  keywords: 'attribute grid color paint',
  traits: ['adds-channels'],
  inputs: { volume: volume(), field: field({ width: 'any' }) },
  outputs: { volume: volume() },
  parameters: {
    name: text({
      default: 'colour',
      description: 'Letters, digits and _. The name colour paints the volume, in linear values from 0 to 1.',
    }),
  },
  async evaluate(inputs, { name }) {
    const { fieldChannel } = await import('../../volume/channels/fields.ts');
    return { volume: withChannels(inputs.volume, fieldChannel(inputs.field, name)) };
  },
});

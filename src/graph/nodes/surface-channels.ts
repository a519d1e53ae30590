import { boolean, choice, defineNode, geometry, volume } from '../define-node.ts';

export const surfaceChannelsNode = defineNode({
  id: 'surface-channels',
  label: 'Surface Channels',
  category: 'Volume',
  description: 'Gives each voxel the colour of the nearest visible face, its part, or the gradient of its distance.',
  keywords: 'color paint texture material segment normal',
  traits: ['windowed', 'adds-channels'],
  inputs: {
    volume: volume(),
    geometry: geometry({
      optional: true,
      description: 'What the volume was made from. For colour, turn on Colour in its Import.',
    }),
  },
  outputs: { volume: volume() },
  parameters: {
    colour: choice({
      choices: ['auto', 'on', 'off'],
      default: 'auto',
      description:
        'The base colour. Auto adds it if the geometry has any, and a format that has no colour leaves it out.',
    }),
    part: boolean({ default: false, description: 'The number of the part that holds the voxel, and 0 outside.' }),
    gradient: boolean({ default: false, description: 'The direction in which the distance grows.' }),
  },
  async evaluate(inputs, parameters, { compute, task }) {
    const { addSurfaceChannels } = await import('../../volume/channels/surface-channels.ts');
    return { volume: await addSurfaceChannels(inputs.volume, inputs.geometry, parameters, compute, task) };
  },
});

import { InputError } from '../../core/errors.ts';
import { channelOf, withChannels } from '../../volume/channels/channel.ts';
import { defineNode, path, volume } from '../define-node.ts';

export const paletteNode = defineNode({
  id: 'palette',
  label: 'Match Palette',
  category: 'Volume',
  description: "Gives each voxel the nearest colour of an image. A .vox file gets the image's colours in their order.",
  keywords: 'color quantize magicavoxel',
  traits: ['windowed', 'adds-channels'],
  inputs: { volume: volume() },
  outputs: { volume: volume() },
  parameters: {
    path: path({
      label: 'Image',
      access: 'read',
      extensions: ['png', 'jpg', 'jpeg', 'webp', 'tga'],
      description: 'An image of at most 256 colours, which are the only ones used.',
    }),
  },
  async evaluate(inputs, { path: file }, { files, task }) {
    const { openImage } = await import('../../formats/read/image/open-image.ts');
    const { paletteOfImage, withPalette } = await import('../../volume/channels/palette.ts');
    const bytes = await files.read(file);
    const palette = await (async () => paletteOfImage(await (await openImage(bytes)).decode(task)))().catch(
      (error: unknown) => {
        throw error instanceof InputError ? new InputError(`${file}: ${error.message}`, { cause: error }) : error;
      },
    );
    const colour = channelOf(inputs.volume, 'colour');
    if (!colour) task.warn('The palette has no effect, because the volume has no colour');
    return colour ? { volume: withChannels(inputs.volume, withPalette(colour, palette)) } : inputs;
  },
});

import { InputError } from '../../../core/errors.ts';
import { outputFormatOf } from '../../../formats/write/formats.ts';
import { checkChannels } from '../../../formats/write/held-channels.ts';
import type { ParameterValue, SocketAddress } from '../../document.ts';
import type { Flags } from '../flags.ts';
import type { BakeOptions } from '../options.ts';
import { channelNames, type ChannelOptions } from '../options/channels.ts';
import type { Recipe } from '../recipe.ts';

type ChannelName = (typeof channelNames)[number];

export const channelFlags: Flags<ChannelOptions> = {
  channels: {
    declared: {
      type: 'text',
      default: '',
      description: 'More values in each voxel: any of colour, part and gradient, or none.',
    },
    group: 'Colour and channels',
    placeholder: 'names',
    usual: 'colour for .vox, .ply, .glb and .3mf',
  },
  cutOut: {
    node: 'cut-out',
    description: 'Texels that alpha removes make no voxels. On whenever colour is read.',
    group: 'Colour and channels',
    turns: 'both',
  },
  palette: { node: 'palette', parameter: 'path', group: 'Colour and channels', placeholder: 'image' },
};

const roles = { colour: 'colour', part: 'id', gradient: 'value' } as const;

/** The channels that are asked for, once it is known that the output holds them. */
export function askedChannels(output: string, { channels }: ChannelOptions): ChannelName[] | undefined {
  if (channels === undefined) return undefined;
  const words = [channels]
    .flat()
    .join()
    .split(',')
    .map((word) =>
      word
        .trim()
        .toLowerCase()
        .replace(/^color$/, 'colour'),
    );
  if (words.join() === 'none' || (Array.isArray(channels) && channels.length === 0)) return [];
  const stray = words.find((word) => !channelNames.some((name) => name === word));
  if (stray !== undefined)
    throw new InputError(`--channels must be any of ${channelNames.join(', ')}, or none, not ${JSON.stringify(stray)}`);
  const names = channelNames.filter((name) => words.includes(name));
  checkChannels(
    output,
    names.map((name) => ({ name, role: roles[name] })),
  );
  return names;
}

function colourChoice(output: string, options: ChannelOptions): 'on' | 'auto' | 'off' {
  const asked = askedChannels(output, options);
  if (asked) return asked.includes('colour') ? 'on' : 'off';
  return outputFormatOf(output).coloured ? 'auto' : 'off';
}

/** Whether Import should read colour. */
export function readsColour(output: string, options: ChannelOptions): boolean {
  return colourChoice(output, options) !== 'off' || options.cutOut === true;
}

/** The geometry without what its alpha cuts out. */
export function addCutOut(
  recipe: Recipe,
  geometry: SocketAddress,
  output: string,
  options: BakeOptions,
): SocketAddress {
  recipe.use('cutOut');
  if (options.cutOut === false || !readsColour(output, options)) return geometry;
  return recipe.add('cut-out', { geometry }, finenessOf(options));
}

/** Pieces as small as the voxels. Options that make no sense are left for the grid to refuse. */
function finenessOf({ resolution, voxelSize, size, bounds, like }: BakeOptions): Record<string, ParameterValue> {
  const numbers = (given: unknown): number[] => String(given).split(',').map(Number);
  const box = numbers(bounds);
  const length = voxelSize ?? Math.max(box[3] - box[0], box[4] - box[1], box[5] - box[2]) / (resolution ?? 128);
  if (length > 0 && Number.isFinite(length)) return { length };
  // The voxels of another volume are not known yet.
  const detail = like ? 512 : (resolution ?? Math.max(...numbers(size)));
  return Number.isInteger(detail) && detail > 0 ? { detail: Math.min(detail, 8192) } : {};
}

/** The volume with the channels that are asked for, or that the output takes unasked. `geometry` is what it was made from, before repair. */
export function addChannels(
  recipe: Recipe,
  volume: SocketAddress,
  geometry: SocketAddress | undefined,
  output: string,
  options: BakeOptions,
): SocketAddress {
  recipe.use('channels');
  const asked = askedChannels(output, options) ?? [];
  const colour = colourChoice(output, options);
  const [part, gradient] = [asked.includes('part'), asked.includes('gradient')];
  if (gradient && (options.kind === 'occupancy' || options.kind === 'fog'))
    throw new InputError(`The channel gradient needs distances, and --kind ${options.kind} has none`);
  if (asked.length > 0 || (colour !== 'off' && geometry))
    volume = recipe.add('surface-channels', { volume, ...(geometry && { geometry }) }, { colour, part, gradient });
  if (options.palette === undefined) return volume;
  if (colour === 'off') throw new InputError('--palette needs colour; add --channels colour');
  recipe.use('palette');
  return recipe.add('palette', { volume }, { path: options.palette });
}

/** What Export's parameters are for this output, where they differ from a saved document's defaults. */
export function voxSettings(output: string, { up }: BakeOptions): Record<string, ParameterValue> {
  return outputFormatOf(output).extension === 'vox' && up === undefined ? { upright: true } : {};
}

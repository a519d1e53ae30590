import type { SocketAddress } from '../../document.ts';
import type { Flags } from '../flags.ts';
import type { ChannelOptions } from '../options/channels.ts';
import { Recipe } from '../recipe.ts';

export const channelFlags: Flags<ChannelOptions> = {};

/** Whether Import should read colour. */
export function readsColour(_output: string, _options: ChannelOptions): boolean {
  return false;
}

/** The geometry without what its alpha cuts out. */
export function addCutOut(
  _recipe: Recipe,
  geometry: SocketAddress,
  _output: string,
  _options: ChannelOptions,
): SocketAddress {
  return geometry;
}

/** The volume with the channels that are asked for, or that the output takes unasked. `geometry` is what it was made from, before repair. */
export function addChannels(
  _recipe: Recipe,
  volume: SocketAddress,
  _geometry: SocketAddress | undefined,
  _output: string,
  _options: ChannelOptions,
): SocketAddress {
  return volume;
}

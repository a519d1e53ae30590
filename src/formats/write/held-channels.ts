import { InputError } from '../../core/errors.ts';
import type { Channel } from '../../volume/channels/channel.ts';
import type { Volume } from '../../volume/volume.ts';
import { outputFormatOf, outputFormats, type OutputFormat } from './formats.ts';

type Named = Pick<Channel, 'name' | 'role'>;

export function holdsChannel({ channels = [] }: OutputFormat, { role }: Named): boolean {
  return channels.includes(role);
}

/** Refuses, by name, the channels that a file of this name cannot hold. */
export function checkChannels(path: string, channels: readonly Named[]): void {
  const format = outputFormatOf(path);
  const refused = channels.filter((channel) => !holdsChannel(format, channel));
  if (refused.length === 0) return;
  const names = refused
    .map(({ name }) => name)
    .join(', ')
    .replace(/, (?=\w+$)/, ' and ');
  const able = outputFormats.filter((other) => channels.every((channel) => holdsChannel(other, channel)));
  throw new InputError(
    `${path}: .${format.extension} cannot hold the channel${refused.length > 1 ? 's' : ''} ${names}; ` +
      `use ${able.map(({ extension }) => `.${extension}`).join(', ')}`,
  );
}

/** The volume with the channels that go into a file of this name. Only those that nobody asked for may be left out. */
export function channelsFor(path: string, volume: Volume): Volume {
  if (!volume.channels) return volume;
  const format = outputFormatOf(path);
  const channels = volume.channels.filter(
    (channel) => !channel.optional || (!format.reluctant && holdsChannel(format, channel)),
  );
  checkChannels(path, channels);
  return { ...volume, channels };
}

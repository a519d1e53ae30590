import type { Compute } from '../../compute/compute.ts';
import { InputError } from '../../core/errors.ts';
import type { Task } from '../../core/task.ts';
import type { Geometry } from '../../geometry/geometry.ts';
import type { Volume } from '../volume.ts';
import { hasColour } from './base-colour.ts';
import { blankChannel, channelOf, withChannels, type Channel } from './channel.ts';

export interface WantedChannels {
  /** `auto` adds it where the geometry has any, and lets a format that cannot hold it leave it out. */
  readonly colour: 'auto' | 'on' | 'off';
  readonly part: boolean;
  readonly gradient: boolean;
}

/** The volume with channels from the geometry that it was made of. Without that, it must have them already. */
export async function addSurfaceChannels(
  volume: Volume,
  geometry: Geometry | undefined,
  { colour, part, gradient }: WantedChannels,
  compute: Compute,
  task: Task,
): Promise<Volume> {
  const added: Channel[] = [];
  if (geometry?.positions.length) {
    const painted = colour !== 'off' && hasColour(geometry);
    if (colour === 'on' && !painted) task.warn('The geometry has no colour, so every voxel gets the same');
    if (colour === 'on' || painted) {
      const { colourChannel } = await import('./colour.ts');
      added.push({ ...(await colourChannel(volume, geometry, compute, task)), optional: colour === 'auto' });
    }
    if (part) added.push(await (await import('./part.ts')).partChannel(volume, geometry, compute, task));
  } else if (geometry) {
    // An empty frame has the channels of the others.
    if (colour === 'on') added.push(blankChannel({ name: 'colour', role: 'colour', width: 3 }));
    if (part) added.push(blankChannel({ name: 'part', role: 'id', width: 1 }));
  } else volume = requiring(volume, [...(colour === 'on' ? ['colour'] : []), ...(part ? ['part'] : [])]);
  if (gradient) added.push((await import('./gradient.ts')).gradientChannel(volume));
  return withChannels(volume, ...added);
}

/** The volume, whose channels of these names no format may leave out. */
function requiring(volume: Volume, names: readonly string[]): Volume {
  const missing = names.find((name) => !channelOf(volume, name));
  if (missing) throw new InputError(`The volume has no channel ${missing}, and there is no geometry to take it from`);
  const channels = volume.channels?.map((each) => (names.includes(each.name) ? { ...each, optional: false } : each));
  return channels ? { ...volume, channels } : volume;
}

import type { Painting } from '../../compute/channel-kernels.ts';
import type { Task } from '../../core/task.ts';
import type { Points } from '../../summation/samples.ts';
import type { Volume } from '../volume.ts';

/**
 * Values beside a volume's own. A channel is a lazy function of position, so it costs nothing until a writer fills
 * voxels from it, and it holds on any grid that the volume is moved to.
 */
export interface Channel {
  readonly name: string;
  /** A `colour` is linear red, green and blue. An `id` is a whole number from 1 on, and 0 in voxels outside the solid. */
  readonly role: 'colour' | 'id' | 'value';
  /** Numbers in each voxel: 1 or 3. */
  readonly width: number;
  /** What the ids stand for: n is the nth. */
  readonly names?: readonly string[];
  /** The only colours that it gives, in sRGB as 0xBBGGRR. */
  readonly palette?: readonly number[];
  /** Nobody asked for it, so a format that cannot hold it leaves it out. */
  readonly optional?: boolean;
  /** `width` numbers for each point, in the file's units. Quickest where nearby points follow each other. */
  sample(points: Points, task: Task, options?: ChannelSampling): Promise<Float32Array>;
  /**
   * For a channel that is projected from a surface: how far each point is from that. Voxels are filled from such a channel with
   * fewer samples, and the distances choose between two of them beyond their volumes' bands.
   */
  readonly distances?: Distances;
  /** What `sample` shades, if that is all that it does. A copy with another `sample` must leave it out. */
  readonly painting?: (options: ChannelSampling) => Painting;
}

/** How far each point is from something, in the file's units. */
export type Distances = (points: Points, task: Task) => Promise<Float32Array>;

export interface ChannelSampling {
  /** Gives only colours that the input has, and none mixed from several texels. */
  readonly unmixed?: boolean;
}

/** The linear grey of what has no colour, beside what has one. It is 200 in sRGB. */
export const PLAIN_GREY = 0.5776;

/** The channel of what has none, such as one input of a union. */
export function blankChannel({ name, role, width, optional }: Omit<Channel, 'sample'>): Channel {
  const value = { colour: PLAIN_GREY, id: 1, value: 0 }[role];
  const sample = async (points: Points): Promise<Float32Array> =>
    new Float32Array((points.length / 3) * width).fill(value);
  return { name, role, width, optional, names: role === 'id' ? [''] : undefined, sample };
}

/** A channel's name ends up in file names and in headers. */
export function isChannelName(name: string): boolean {
  return /^[a-z]\w{0,63}$/i.test(name);
}

export function channelOf({ channels }: Pick<Volume, 'channels'>, name: string): Channel | undefined {
  return channels?.find((channel) => channel.name === name);
}

/** Each goes last, in place of any by its name. */
export function withChannels(volume: Volume, ...added: readonly Channel[]): Volume {
  const kept = (volume.channels ?? []).filter(({ name }) => !added.some((other) => other.name === name));
  return kept.length + added.length === 0 ? volume : { ...volume, channels: [...kept, ...added] };
}

/** Linear red, green and blue at each point, such as the vertices of the volume's surface. Nothing if it has no colour. */
export async function coloursAt(volume: Volume, points: Points, task: Task): Promise<Float32Array | undefined> {
  return channelOf(volume, 'colour')?.sample(points, task);
}

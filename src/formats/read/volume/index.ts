import type { MeshKernels } from '../../../compute/mesh-kernels.ts';
import { InputError, mendable, remedyOf } from '../../../core/errors.ts';
import { formatCount } from '../../../core/format-count.ts';
import { limits } from '../../../core/limits.ts';
import type { Task } from '../../../core/task.ts';
import type { UpAxis } from '../../../geometry/geometry.ts';
import { withChannels } from '../../../volume/channels/channel.ts';
import { gradientChannel } from '../../../volume/channels/gradient.ts';
import { isDistance } from '../../../volume/channels/sides.ts';
import { mapVolume } from '../../../volume/map-volume.ts';
import type { Volume, VolumeKind } from '../../../volume/volume.ts';
import { refuseImpostor } from '../impostors.ts';
import { volumeFormatOf, volumeInputExtensions } from './formats.ts';
import { movedMap } from './index-map.ts';
import { placeVoxels } from './place.ts';
import { notFinite, type StoredVolume } from './stored.ts';
import { storedChannel } from './stored-channel.ts';

export interface VolumeReadOptions {
  /** Which grid of a VDB file is the volume. Without it, the likeliest. */
  readonly gridName?: string;
  /** What the values are, whatever the file says. */
  readonly holds?: VolumeKind;
  /** Instead, the solid is where the values are above this. The volume holds how far below it they are. */
  readonly above?: number;
  /** The channels to read. Without it, all. */
  readonly channels?: readonly string[];
  /** Turns the volume so that this axis is up. Only a VOX file says which is now; any other is taken to have the other one. */
  readonly up?: UpAxis;
  /** Multiplies every length. */
  readonly scale?: number;
  /** Reads a sidecar or a channel's file by its whole path, and throws an `InputError` if there is none. */
  readonly read?: (path: string) => Promise<Uint8Array>;
}

/** A volume in the format that the extension of `path` names. Anything wrong with the file is an `InputError` that begins with `path`. */
export async function readVolume(
  path: string,
  bytes: Uint8Array,
  options: VolumeReadOptions,
  kernels: MeshKernels,
  task: Task,
): Promise<Volume> {
  const { gridName = '', above, channels, read } = options;
  const holds = above === undefined ? options.holds : 'value';
  try {
    const format = volumeFormatOf(path);
    if (!format)
      throw new InputError(
        `it is no volume; these can be read: ${volumeInputExtensions.map((known) => `.${known}`).join(' ')}`,
      );
    if (bytes.length > limits.fileBytes)
      throw new InputError(`the file is past the limit of ${formatCount(limits.fileBytes)} bytes`);
    refuseImpostor(bytes);
    if (gridName && format.extension !== 'vdb')
      task.warn('The name of a grid has no effect, as only a VDB file has several');
    const stored = await (
      await format.load()
    )(new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length), {
      path,
      task: task.part(0, 0.8),
      gridName,
      holds,
      above,
      wantsChannel: (name) => channels?.includes(name) ?? true,
      readBeside: async (other) =>
        read?.(other).catch((error: unknown) => {
          if (error instanceof InputError) return undefined;
          throw error;
        }),
    });
    return await placed(stored, options, kernels, task.part(0.8, 1));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const [message, remedy] = [`${path}: ${error.message}`, remedyOf(error)];
    throw remedy ? mendable(message, remedy) : new InputError(message, { cause: error });
  }
}

async function placed(
  stored: StoredVolume,
  { up, scale = 1 }: VolumeReadOptions,
  kernels: MeshKernels,
  task: Task,
): Promise<Volume> {
  if (!(scale > 0 && scale < Infinity)) throw new InputError(`the scale must be a positive number, not ${scale}`);
  const { kind, banded } = stored;
  const turn = up === undefined || up === stored.up ? 0 : up === 'z' ? 1 : -1;
  const voxels = await placeVoxels(stored.voxels, movedMap(stored.map, turn, scale), kind === 'occupancy', task);
  let volume: Volume = { ...voxels, kind, band: Infinity };
  if (scale !== 1 && isDistance(volume)) volume = await mapVolume(volume, (value) => Math.fround(value * scale), task);
  if (!Number.isFinite(volume.outside)) throw notFinite();
  // A width of 3 is stored as a float32 or a half times the voxel size, and should come back as 3.
  if (banded) volume = { ...volume, band: Number((volume.outside / volume.grid.voxelSize).toPrecision(3)) };
  const channels = stored.channels.map((channel) =>
    // The stored vectors would not turn with the volume.
    channel.name === 'gradient' && turn && isDistance(volume)
      ? { ...gradientChannel(volume), optional: true }
      : storedChannel({ ...channel, map: movedMap(channel.map, turn, scale) }, kernels),
  );
  return withChannels(volume, ...channels);
}

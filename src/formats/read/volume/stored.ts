// What a reader finds in a file, before it is placed in the world.
import type { Voxels } from '../../../compute/cells.ts';
import { gridAt, type Grid } from '../../../compute/grid.ts';
import { InputError } from '../../../core/errors.ts';
import { limits } from '../../../core/limits.ts';
import type { Task } from '../../../core/task.ts';
import type { Vec3 } from '../../../core/vector.ts';
import { quantities } from '../../../field/field.ts';
import type { Channel } from '../../../volume/channels/channel.ts';
import type { VolumeKind } from '../../../volume/volume.ts';

/** Index (i, j, k) lies at `origin + i · steps[0] + j · steps[1] + k · steps[2]`. */
export interface IndexMap {
  readonly steps: readonly [Vec3, Vec3, Vec3];
  readonly origin: Vec3;
}

export interface StoredVolume {
  /** On an `indexGrid`. */
  readonly voxels: Voxels;
  readonly map: IndexMap;
  readonly kind: VolumeKind;
  /** Whether distances are clamped to the value of the outside. */
  readonly banded: boolean;
  readonly channels: readonly StoredChannel[];
  /** Where the format has a custom. */
  readonly up?: 'y' | 'z';
}

export interface StoredChannel extends Pick<Channel, 'name' | 'role' | 'names'> {
  /** One for each of its numbers, on an `indexGrid`. NaN stands where the file has no value, and cells may share a brick. */
  readonly components: readonly Voxels[];
  readonly map: IndexMap;
}

export interface VolumeContext {
  readonly path: string;
  readonly task: Task;
  /** Which of several grids is the volume. Empty: the likeliest. */
  readonly gridName: string;
  /** What the values are, if the user says. */
  readonly holds?: VolumeKind;
  /** The solid is where the values are above this. They are then read as how far below it they are. */
  readonly above?: number;
  wantsChannel(name: string): boolean;
  /** A file beside this one, by its whole path. Nothing if it cannot be read. */
  readBeside(path: string): Promise<Uint8Array | undefined>;
}

export type VolumeReader = (bytes: Uint8Array, context: VolumeContext) => Promise<StoredVolume>;

/** A grid whose coordinates are a file's indices. It refuses a size past the limit, so call it before allocating. */
export function indexGrid(first: Vec3, size: Vec3): Grid {
  if (!size.every((side) => side >= 1)) throw new InputError(`it has no voxels: its size is ${size.join(' × ')}`);
  if (!size.every((side) => side <= limits.gridSide))
    throw new InputError(`its ${size.join(' × ')} voxels are past the limit of ${limits.gridSide} a side`);
  return gridAt(first, 1, size);
}

export function uniformMap(origin: Vec3, side: number): IndexMap {
  return {
    origin,
    steps: [
      [side, 0, 0],
      [0, side, 0],
      [0, 0, side],
    ],
  };
}

export function kindNamed(name: unknown): VolumeKind | undefined {
  const known = name === 'occupancy' || name === 'fog' || (typeof name === 'string' && Object.hasOwn(quantities, name));
  return known ? (name as VolumeKind) : undefined;
}

/** A channel's role follows from its name, if it is as wide as that role needs. */
export function roleOf(name: string, width: number): Channel['role'] {
  return name === 'colour' && width === 3 ? 'colour' : name === 'part' && width === 1 ? 'id' : 'value';
}

export function notFinite(): InputError {
  return new InputError('some of its values are infinite, or not a number');
}

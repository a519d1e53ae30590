import type { Voxels } from '../compute/cells.ts';
import type { Task } from '../core/task.ts';
import type { Decisions } from '../field/decisions.ts';
import type { Quantity } from '../field/field.ts';
import type { Channel } from './channels/channel.ts';
import type { VolumeSource } from './mesh/source.ts';

export type VolumeKind = Quantity | 'occupancy' | 'fog';

/** A sparse volume. Never changed once made. */
export interface Volume extends Voxels {
  readonly kind: VolumeKind;
  /** For distances, the half width in voxels within which they are true. Infinity when every voxel holds its own value. */
  readonly band: number;
  /** More values in each voxel, such as its colour. */
  readonly channels?: readonly Channel[];
  /** What the solid was made from, where its exact surface is still known. */
  readonly source?: VolumeSource;
  /** How the rule `auto` came to this solid. */
  readonly explain?: (task: Task) => Promise<Decisions>;
}

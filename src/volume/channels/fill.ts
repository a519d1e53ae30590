import { BRICK } from '../../compute/cells.ts';
import { INSIDE, KEPT, type ChannelKernels, type FilledBlocks, type Filling } from '../../compute/channel-kernels.ts';
import type { Task } from '../../core/task.ts';
import type { Volume } from '../volume.ts';
import type { Channel, ChannelSampling } from './channel.ts';
import { reliefOf } from './sides.ts';

export interface FillOptions extends ChannelSampling {
  /** The voxels whose values count: every one, those that a sparse file keeps, or those inside. */
  readonly voxels: 'all' | 'kept' | 'inside';
  /** Colours are also wanted in sRGB, as words. */
  readonly packed?: boolean;
}

/** A grid of up to this many voxels has each one looked up. It costs little, and its details are few voxels wide. */
const SMALL_GRID = 72 ** 3;

/** Fills blocks at any voxels with a channel's values, a batch at a time. */
export function fillBlocks(
  volume: Volume,
  channel: Channel,
  corners: ArrayLike<number>,
  options: FillOptions,
  kernels: ChannelKernels,
  task: Task,
): AsyncGenerator<FilledBlocks> {
  const { size } = volume.grid;
  const isId = channel.role === 'id';
  const quiet = task.part(0, 0);
  const filling: Filling = {
    width: channel.width,
    wanted: isId ? INSIDE : { all: 0, kept: KEPT, inside: INSIDE }[options.voxels],
    words: isId ? 'ids' : options.packed ? 'colours' : undefined,
    sparse: Boolean(channel.distances) && size[0] * size[1] * size[2] > SMALL_GRID,
    sample: (points) => channel.sample(points, quiet, options),
    painting: channel.painting?.(options),
  };
  return kernels.fill(reliefOf(volume), corners, filling, quiet);
}

/** The lowest voxels of the blocks that cover `from` up to `to`, with z running fastest. */
export function blocksOver(from: readonly number[], to: readonly number[]): number[] {
  const corners: number[] = [];
  for (let x = from[0]; x < to[0]; x += BRICK) {
    for (let y = from[1]; y < to[1]; y += BRICK) for (let z = from[2]; z < to[2]; z += BRICK) corners.push(x, y, z);
  }
  return corners;
}

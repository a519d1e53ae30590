import { BRICK_VOXELS } from '../compute/cells.ts';
import type { Task } from '../core/task.ts';
import { buildBricks } from '../solid/bricks.ts';
import type { Volume } from './volume.ts';

/** The volume with each value, those of its tiles too, put through `map`. */
export async function mapVolume(volume: Volume, map: (value: number) => number, task: Task): Promise<Volume> {
  const { slots, values } = volume;
  const tiles = { outside: map(volume.outside), inside: map(volume.inside) };
  const fill = (cell: number, brick: Float32Array): void => {
    for (let voxel = 0, at = slots[cell] * BRICK_VOXELS; voxel < BRICK_VOXELS; voxel++)
      brick[voxel] = map(values[at + voxel]);
  };
  return { ...volume, ...tiles, ...(await buildBricks(slots, tiles, fill, task)) };
}

import { BRICK, OUTSIDE_TILE, voxelReader } from '../../compute/cells.ts';
import type { VoxelKernels } from '../../compute/voxel-kernels.ts';
import type { Task } from '../../core/task.ts';
import { padded } from '../../solid/grid.ts';
import type { Volume } from '../volume.ts';
import { blockReader } from './block.ts';
import { BOTH_SIDES, redistance } from './redistance.ts';
import { draftOn } from './resample.ts';

/** A narrow band with distances up to `outside`, on a grid that holds all of it. The volume itself if it is that already. */
export async function widened(volume: Volume, outside: number, kernels: VoxelKernels, task: Task): Promise<Volume> {
  const { voxelSize } = volume.grid;
  const padding = Math.max(Math.ceil((outside - leastOnFaces(volume)) / voxelSize - 1.001), 0);
  if (padding === 0 && outside === volume.outside) return volume;
  const wider = outside > volume.outside;
  const draft = await draftOn(
    volume,
    padded(volume.grid, padding),
    wider ? outside / voxelSize : volume.band,
    outside,
    kernels,
    task,
  );
  await redistance(draft, { sides: wider ? BOTH_SIDES : [1], values: 'exact' }, task, kernels);
  return draft.finish();
}

/** The least value among the grid's outermost voxels. */
function leastOnFaces(volume: Volume): number {
  const { size } = volume.grid;
  const read = voxelReader(volume);
  const reader = blockReader(volume);
  let least = volume.outside;
  for (let axis = 0; axis < 3; axis++) {
    const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
    for (const face of [0, size[axis] - 1]) {
      const at = [face, face, face];
      for (let i = 0; i < size[u]; i += BRICK) {
        for (let j = 0; j < size[v]; j += BRICK) {
          at[u] = i;
          at[v] = j;
          if (reader.tileOf(at[0], at[1], at[2], 1) === OUTSIDE_TILE) continue;
          for (let n = 0; n < BRICK * BRICK; n++) {
            at[u] = i + (n >> 3);
            at[v] = j + (n & 7);
            least = Math.min(least, read(at[0], at[1], at[2]));
          }
        }
      }
    }
  }
  return least;
}

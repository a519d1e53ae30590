import type { VoxelKernels } from '../../compute/voxel-kernels.ts';
import type { Task } from '../../core/task.ts';
import { padded } from '../../solid/grid.ts';
import type { Volume } from '../volume.ts';
import { BOTH_SIDES, redistance } from './redistance.ts';
import { builderOn } from './resample.ts';
import { valuesOnFaces } from './value-range.ts';

/** A narrow band with distances up to `outside`, on a grid that holds all of it. The volume itself if it is that already. */
export async function widened(volume: Volume, outside: number, kernels: VoxelKernels, task: Task): Promise<Volume> {
  const { voxelSize } = volume.grid;
  const padding = Math.max(Math.ceil((outside - valuesOnFaces(volume)[0]) / voxelSize - 1.001), 0);
  if (padding === 0 && outside === volume.outside) return volume;
  const wider = outside > volume.outside;
  const builder = await builderOn(
    volume,
    padded(volume.grid, padding),
    wider ? outside / voxelSize : volume.band,
    outside,
    kernels,
    task,
  );
  await redistance(builder, { sides: wider ? BOTH_SIDES : [1], values: 'exact' }, task, kernels);
  return builder.finish();
}

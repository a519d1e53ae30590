import type { VoxelKernels } from '../../../compute/voxel-kernels.ts';
import type { Task } from '../../../core/task.ts';
import { mapVolume } from '../../../volume/map-volume.ts';
import { asDistance } from '../../../volume/ops/redistance.ts';
import { heightOver, isolevelOf } from '../../../volume/ops/isolevel.ts';
import type { Volume } from '../../../volume/volume.ts';

/** The depth, in voxels, over which fog thickens. */
const FOG_DEPTH = 3;

/** A volume's solid as another kind, with its channels. */
export async function convertVolume(
  volume: Volume,
  kind: 'sdf' | 'occupancy' | 'fog',
  kernels: VoxelKernels,
  task: Task,
): Promise<Volume> {
  if (volume.kind === kind) return volume;
  const { channels, grid } = volume;
  if (kind === 'occupancy') {
    const isolevel = isolevelOf(volume);
    return {
      ...(await mapVolume(volume, (value) => Number(heightOver(isolevel, value) < 0), task)),
      kind,
      band: Infinity,
    };
  }
  const distances = await asDistance(volume, task, kernels);
  if (kind === 'sdf') return { ...distances, channels };
  const depth = Math.min(FOG_DEPTH * grid.voxelSize, distances.outside);
  const density = (distance: number): number => Math.min(Math.max(0 - distance / depth, 0), 1);
  return { ...(await mapVolume(distances, density, task)), kind, band: Infinity, channels };
}

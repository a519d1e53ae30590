import { BRICK, BRICK_VOXELS, cellCounts } from '../../compute/cells.ts';
import type { MeshKernels } from '../../compute/mesh-kernels.ts';
import type { Task } from '../../core/task.ts';
import type { Volume } from '../volume.ts';
import { distancesTo } from './canvas.ts';
import type { Distances } from './channel.ts';
import { cloudMesh } from './nearest.ts';

/** Of a distance volume, to within a voxel, however far beyond its band the points lie. */
export function distancesToSurface(volume: Volume, kernels: MeshKernels): Distances {
  const frame = { centre: volume.grid.origin, unit: volume.grid.voxelSize };
  let mesh: ReturnType<typeof cloudMesh> | undefined;
  return async (points, task) => {
    const found = (mesh ??= cloudMesh(await surfaceVoxels(volume, task)));
    if (found.positions.length === 0) return new Float32Array(points.length / 3).fill(Infinity);
    return distancesTo(() => ({ mesh: found, frame }), kernels)(points, task);
  };
}

/** The indices of the voxels that lie within half a voxel of the surface. */
async function surfaceVoxels({ grid, slots, values }: Volume, task: Task): Promise<Float32Array> {
  const [, cellsY, cellsZ] = cellCounts(grid);
  const found: number[] = [];
  for (const [cell, slot] of slots.entries()) {
    if (slot < 0) continue;
    const x = BRICK * Math.floor(cell / (cellsY * cellsZ));
    const y = BRICK * (Math.floor(cell / cellsZ) % cellsY);
    const z = BRICK * (cell % cellsZ);
    for (let n = 0; n < BRICK_VOXELS; n++) {
      if (Math.abs(values[slot * BRICK_VOXELS + n]) <= grid.voxelSize / 2)
        found.push(x + (n >> 6), y + ((n >> 3) & 7), z + (n & 7));
    }
    await task.pause();
  }
  return Float32Array.from(found);
}

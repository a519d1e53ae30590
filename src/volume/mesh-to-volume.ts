import type { Compute } from '../compute/compute.ts';
import type { Grid } from '../compute/grid.ts';
import type { Task } from '../core/task.ts';
import type { SolidOptions } from '../field/solid.ts';
import type { Geometry } from '../geometry/geometry.ts';
import { Solids } from '../solid/solids.ts';
import type { WindingOptions } from '../solid/surface.ts';
import { emptyVolume, solidVolume, type SolidVolumeOptions } from './solid-volume.ts';
import type { Volume } from './volume.ts';

export interface MeshToVolumeOptions extends SolidOptions, SolidVolumeOptions {
  readonly repair: boolean;
  readonly winding: WindingOptions;
  /** More windows will follow, so the kernels keep what they have built until they need the room. */
  readonly isWindow?: boolean;
}

/** A cache: a geometry that is baked again on another grid, as for a preview or a window, is not repaired again. */
const prepared = new WeakMap<Geometry, { readonly key: string; readonly compute: Compute; readonly solids: Solids }>();

/** The solid that a mesh, curves or a cloud stand for, on any grid. */
export async function meshToVolume(
  geometry: Geometry,
  grid: Grid,
  options: MeshToVolumeOptions,
  compute: Compute,
  task: Task,
): Promise<Volume> {
  if (geometry.positions.length === 0) return emptyVolume(grid, options);
  const { repair, winding } = options;
  const key = JSON.stringify([repair, winding]);
  const known = prepared.get(geometry);
  const solids =
    known?.key === key && known.compute.backend === compute.backend
      ? known.solids
      : new Solids(geometry, winding, compute, repair);
  prepared.set(geometry, { key, compute, solids });
  try {
    const solid = await solids.solid({ ...options, voxelSize: grid.voxelSize }, task.part(0, 0.2, 'prepare'));
    return await solidVolume(solid, grid, options, task.part(0.2, 1));
  } finally {
    if (!options.isWindow) solids.release();
  }
}

import type { Compute } from '../../compute/compute.ts';
import type { Task } from '../../core/task.ts';
import type { Region } from '../../field/region.ts';
import type { Geometry } from '../../geometry/geometry.ts';
import { solidOf } from '../solid.ts';
import { prepareSurface, type WindingOptions } from '../surface.ts';

export interface CloudSolidOptions {
  readonly winding: WindingOptions;
  /** In world units. Absent for queries at points. */
  readonly voxelSize?: number;
  /** In world units: thinner parts come out this thick. 0 is none asked. */
  readonly thickness: number;
  /** Whether sheets and thin parts are kept, just thick enough to hold together. */
  readonly thicken: boolean;
  readonly fillCavities: boolean;
}

/** The solid that a cloud stands for. */
export async function cloudSolid(
  cloud: Geometry,
  options: CloudSolidOptions,
  compute: Compute,
  task: Task,
): Promise<Region> {
  const surface = await prepareSurface(cloud, options.winding, compute, task);
  return { ...solidOf(surface, 'nonzero'), thickness: options.thickness };
}

import type { MeshingKernels } from '../../compute/meshing-kernels.ts';
import { InputError } from '../../core/errors.ts';
import { createTask, type Task } from '../../core/task.ts';
import { createGeometry, type Geometry } from '../../geometry/geometry.ts';
import { isolevelOf, type Isolevel } from '../ops/isolevel.ts';
import type { Volume } from '../volume.ts';

export interface MeshOptions {
  /** The value at the surface. Without it, the natural one for the volume's kind. */
  readonly level?: number;
}

/** The surface as a closed, manifold mesh that faces outward. Where the solid meets the grid's end, it is capped. */
export async function volumeToMesh(
  volume: Volume,
  kernels: MeshingKernels,
  options: MeshOptions = {},
  task: Task = createTask(),
): Promise<Geometry> {
  return createGeometry(await kernels.march(volume, surfaceLevel(volume, options), task));
}

/** Refuses a level that the volume's band does not reach. */
export function surfaceLevel(volume: Volume, options: MeshOptions): Isolevel {
  const { kind, band, outside } = volume;
  const isolevel = isolevelOf(volume, options.level);
  if ((kind !== 'sdf' && kind !== 'udf') || band === Infinity || Math.abs(isolevel.level) < outside) return isolevel;
  throw new InputError(
    `The level ${isolevel.level} lies beyond the volume's band of ±${outside.toPrecision(3)}; widen the band, or use Offset`,
  );
}

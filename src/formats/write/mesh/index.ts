import { InputError } from '../../../core/errors.ts';
import { createTask, type Task } from '../../../core/task.ts';
import type { Geometry } from '../../../geometry/geometry.ts';
import type { Volume } from '../../../volume/volume.ts';
import type { OutputFile } from '../../file.ts';
import { formatAmong } from '../extension.ts';
import { geometryFormats } from './formats.ts';

/** A mesh, a cloud or curves. PLY and CSV keep the attributes. */
export async function writeGeometry(
  path: string,
  geometry: Geometry,
  task: Task = createTask(),
): Promise<OutputFile[]> {
  const format = formatAmong(path, geometryFormats, 'geometry');
  if (geometry.positions.length === 0)
    throw new InputError(`${path}: there is nothing to write, because the geometry is empty`);
  return [{ path, chunks: await format.chunks(geometry, path, task) }];
}

/** A volume's surface, as Export writes it under the name of a mesh. */
export async function writeSurface(
  path: string,
  volume: Volume,
  _options: SurfaceOptions,
  task: Task,
): Promise<OutputFile[]> {
  const { volumeToMesh } = await import('../../../volume/mesh/marching-cubes.ts');
  return writeGeometry(path, await volumeToMesh(volume, {}, task), task);
}

/** The values of the parameters in src/graph/nodes/shared/surface-parameters.ts. */
export interface SurfaceOptions {}

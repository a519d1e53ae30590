import type { Compute } from '../../../compute/compute.ts';
import { InputError } from '../../../core/errors.ts';
import { createTask, type Task } from '../../../core/task.ts';
import type { Geometry } from '../../../geometry/geometry.ts';
import type { SurfaceMeshOptions } from '../../../volume/mesh/surface-mesh.ts';
import type { Volume } from '../../../volume/volume.ts';
import type { OutputFile } from '../../file.ts';
import { formatAmong } from '../extension.ts';
import { geometryFormats, type LengthUnit } from './formats.ts';

interface GeometryOptions {
  readonly unit?: LengthUnit;
  /** Nothing to write gives an empty file and no error, so that a sequence of frames has no gap. */
  readonly mayBeEmpty?: boolean;
}

/** A mesh, a cloud or curves. PLY and CSV keep the attributes. */
export async function writeGeometry(
  path: string,
  geometry: Geometry,
  task: Task = createTask(),
  { unit = 'mm', mayBeEmpty }: GeometryOptions = {},
): Promise<OutputFile[]> {
  const format = formatAmong(path, geometryFormats, 'geometry');
  if (geometry.positions.length === 0 && !mayBeEmpty)
    throw new InputError(`${path}: there is nothing to write, because the geometry is empty`);
  return [{ path, chunks: await format.chunks(geometry, path, task, unit) }];
}

/** A volume's surface, as Export writes it under the name of a mesh. */
export async function writeSurface(
  path: string,
  volume: Volume,
  { crisp, simplify, triangles, compute, ...options }: SurfaceOptions & { readonly compute?: Compute },
  task: Task,
): Promise<OutputFile[]> {
  if (!compute) throw new Error('a surface is meshed by kernels, and the options have none');
  const { surfaceMesh } = await import('../../../volume/mesh/surface-mesh.ts');
  const mesh = await surfaceMesh(volume, { crisp, simplify, triangles }, compute, task);
  task.count('meshTriangles', mesh.triangles.length / 3);
  return writeGeometry(path, mesh, task.part(1, 1, 'write'), options);
}

/** The values of the parameters in src/graph/nodes/shared/surface-parameters.ts. */
export interface SurfaceOptions extends Omit<SurfaceMeshOptions, 'level'>, GeometryOptions {}

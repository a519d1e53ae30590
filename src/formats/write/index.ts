import { InputError } from '../../core/errors.ts';
import { createTask, type Task } from '../../core/task.ts';
import type { Geometry } from '../../geometry/geometry.ts';
import type { Samples } from '../../summation/field.ts';
import { checkDense } from '../../volume/grid.ts';
import type { Volume } from '../../volume/volume.ts';
import type { OutputFile } from '../file.ts';
import { bytesOf } from './bytes.ts';
import { checkHalfRange } from './half.ts';
import type { WriteOptions } from './options.ts';
import {
  extensionAmong,
  meshExtensions,
  outputFormatOf,
  valueExtensions,
  volumeExtensions,
  type VolumeExtension,
} from './output-format.ts';

export type { WriteOptions };

interface VolumeWriter {
  write(path: string, volume: Volume, options: WriteOptions, task: Task): OutputFile[] | Promise<OutputFile[]>;
}

const volumeWriters: Record<VolumeExtension, () => Promise<VolumeWriter>> = {
  vdb: () => import('./vdb/index.ts'),
  nrrd: () => import('./nrrd.ts'),
  npy: () => import('./npy.ts'),
  vti: () => import('./vti.ts'),
  ktx2: () => import('./ktx2.ts'),
  vox: () => import('./vox.ts'),
  binvox: () => import('./binvox.ts'),
  exr: () => import('./exr.ts'),
  'atlas.png': () => import('./atlas-png.ts'),
  png: () => import('./slices/index.ts'),
};

const formatsWith: Record<keyof WriteOptions, readonly string[]> = {
  half: ['vdb', 'npy', 'ktx2', 'exr'],
  compress: ['vdb', 'nrrd', 'vti', 'exr'],
};

/** The file that the path's extension asks for, and its sidecar if it has one. A mesh format gets the volume's surface. */
export async function writeVolume(
  path: string,
  volume: Volume,
  options: WriteOptions = {},
  task: Task = createTask(),
): Promise<OutputFile[]> {
  const { extension, holds, dense } = outputFormatOf(path);
  for (const option of ['half', 'compress'] as const) {
    if (!options[option] || formatsWith[option].includes(extension)) continue;
    task.warn(`${path}: "${option}" has no effect on .${extension}, only on .${formatsWith[option].join(', .')}`);
  }
  if (holds === 'mesh') {
    const { volumeToMesh } = await import('../../volume/ops/volume-to-mesh.ts');
    return writeGeometry(path, await volumeToMesh(volume, {}, task), task);
  }
  if (dense) checkDense(volume.grid);
  if (options.half && formatsWith.half.includes(extension)) checkHalfRange(path, volume, task);
  const writer = await volumeWriters[extensionAmong(path, volumeExtensions, 'a volume')]();
  return writer.write(path, volume, options, task);
}

/** A mesh, a cloud or curves. PLY and CSV keep the attributes. */
export async function writeGeometry(
  path: string,
  geometry: Geometry,
  task: Task = createTask(),
): Promise<OutputFile[]> {
  const extension = extensionAmong(path, [...meshExtensions, 'csv'], 'geometry');
  if (geometry.positions.length === 0)
    throw new InputError(`${path}: there is nothing to write, because the geometry is empty`);
  switch (extension) {
    case 'obj':
      return [{ path, chunks: (await import('./obj.ts')).objChunks(geometry) }];
    case 'glb':
      return [{ path, chunks: (await import('./glb.ts')).glbChunks(geometry) }];
    case 'csv':
      return [{ path, chunks: (await import('./csv.ts')).csvChunks(geometry) }];
    case 'ply':
      return [{ path, chunks: (await import('./ply.ts')).plyChunks(geometry, geometry.pointAttributes?.inside) }];
    case 'stl':
      if (geometry.triangles.length === 0)
        throw new InputError(`${path}: STL holds only triangles, and this geometry has none; use .ply`);
      if (!(await import('./precision.ts')).fitsFloat32(geometry.positions)) {
        task.warn(
          `${path}: the mesh lies far from the origin, where STL's floats lose detail; .ply, .obj and .glb keep it`,
        );
      }
      return [{ path, chunks: (await import('./stl.ts')).stlChunks(geometry) }];
  }
}

export interface PointValues extends Samples {
  /** What the values are, such as `winding`: the name of their column. */
  readonly name: string;
}

/** One value for each point of `at`. Standard errors make a further column, or for NPY a file `NAME.error.npy`. */
export async function writeValues(
  path: string,
  at: Geometry,
  { name, values, errors }: PointValues,
): Promise<OutputFile[]> {
  const extension = extensionAmong(path, valueExtensions, 'values at points');
  if (extension === 'npy') {
    const { npyHeader } = await import('./npy.ts');
    const array = (to: string, column: Float32Array): OutputFile => ({
      path: to,
      chunks: [npyHeader('float32', [column.length]), bytesOf(column.slice())],
    });
    return errors ? [array(path, values), array(path.replace(/\.npy$/i, '.error$&'), errors)] : [array(path, values)];
  }
  const columns = (prefix: string): Geometry => ({
    ...at,
    pointAttributes: { [prefix + name]: values, ...(errors && { [`${prefix}error`]: errors }) },
  });
  if (extension === 'csv') return [{ path, chunks: (await import('./csv.ts')).csvChunks(columns('')) }];
  // CloudCompare makes scalar fields of the properties with this prefix.
  return [{ path, chunks: (await import('./ply.ts')).plyChunks(columns('scalar_'), values) }];
}

import { InputError } from '../../../core/errors.ts';
import type { Task } from '../../../core/task.ts';
import { valuesOf } from '../../../geometry/attributes.ts';
import type { Geometry } from '../../../geometry/geometry.ts';
import type { OutputFile } from '../../file.ts';

interface GeometryFormat {
  /** Lower case, without the dot. */
  readonly extension: string;
  readonly holds: 'mesh' | 'points';
  chunks(geometry: Geometry, path: string, task: Task): Promise<OutputFile['chunks']>;
}

export const geometryFormats: readonly GeometryFormat[] = [
  { extension: 'obj', holds: 'mesh', chunks: async (geometry) => (await import('./obj.ts')).objChunks(geometry) },
  {
    extension: 'stl',
    holds: 'mesh',
    async chunks(geometry, path, task) {
      if (geometry.triangles.length === 0)
        throw new InputError(`${path}: STL holds only triangles, and this geometry has none; use .ply`);
      if (!(await import('./precision.ts')).fitsFloat32(geometry.positions)) {
        task.warn(
          `${path}: the mesh lies far from the origin, where STL's floats lose detail; .ply, .obj and .glb keep it`,
        );
      }
      return (await import('./stl.ts')).stlChunks(geometry);
    },
  },
  {
    extension: 'ply',
    holds: 'mesh',
    chunks: async (geometry) => (await import('./ply.ts')).plyChunks(geometry, valuesOf(geometry, 'point', 'inside')),
  },
  { extension: 'glb', holds: 'mesh', chunks: async (geometry) => (await import('./glb.ts')).glbChunks(geometry) },
  { extension: 'csv', holds: 'points', chunks: async (geometry) => (await import('./csv.ts')).csvChunks(geometry) },
];

export const meshExtensions = geometryFormats.filter(({ holds }) => holds === 'mesh').map(({ extension }) => extension);

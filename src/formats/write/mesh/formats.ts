import { InputError } from '../../../core/errors.ts';
import type { Task } from '../../../core/task.ts';
import { valuesOf } from '../../../geometry/attributes.ts';
import { boundsOfPoints, longestSide } from '../../../geometry/bounds.ts';
import type { Geometry } from '../../../geometry/geometry.ts';
import type { OutputFile } from '../../file.ts';

export const lengthUnits = ['um', 'mm', 'cm', 'in', 'ft', 'm'] as const;
export type LengthUnit = (typeof lengthUnits)[number];

interface GeometryFormat {
  /** Lower case, without the dot. */
  readonly extension: string;
  readonly holds: 'mesh' | 'points';
  chunks(geometry: Geometry, path: string, task: Task, unit: LengthUnit): Promise<OutputFile['chunks']>;
}

/** In millimetres. A model below this was more likely made in metres. */
const SMALLEST_PRINT = 5;

function checkTriangles({ positions, triangles }: Geometry, path: string, format: string): void {
  if (triangles.length === 0 && positions.length > 0)
    throw new InputError(`${path}: ${format} holds only triangles, and this geometry has none; use .ply`);
}

export const geometryFormats: readonly GeometryFormat[] = [
  { extension: 'obj', holds: 'mesh', chunks: async (geometry) => (await import('./obj.ts')).objChunks(geometry) },
  {
    extension: 'stl',
    holds: 'mesh',
    async chunks(geometry, path, task) {
      checkTriangles(geometry, path, 'STL');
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
  {
    extension: '3mf',
    holds: 'mesh',
    async chunks(geometry, path, task, unit) {
      checkTriangles(geometry, path, '3MF');
      const longest = longestSide(boundsOfPoints(geometry.positions));
      if (unit === 'mm' && longest >= 0 && longest < SMALLEST_PRINT) {
        task.warn(`${path}: the model is only ${Number(longest.toPrecision(3))} mm long`, {
          parameter: 'unit',
          value: 'm',
          effect: 'says that its numbers are metres',
        });
      }
      return (await import('./3mf.ts')).threeMfChunks(geometry, unit);
    },
  },
  {
    extension: 'csv',
    holds: 'points',
    chunks: async (geometry) => (await import('./csv.ts')).csvChunks(geometry, true),
  },
];

export const meshExtensions = geometryFormats.filter(({ holds }) => holds === 'mesh').map(({ extension }) => extension);

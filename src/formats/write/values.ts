import { attribute } from '../../geometry/attributes.ts';
import { blankRowsOf } from '../../geometry/blank-rows.ts';
import type { Geometry } from '../../geometry/geometry.ts';
import type { Samples } from '../../summation/samples.ts';
import type { OutputFile } from '../file.ts';
import { bytesOf } from './bytes.ts';
import { extensionAmong } from './extension.ts';

/** For values at points. */
export const valueExtensions = ['npy', 'csv', 'ply'] as const;

export interface PointValues extends Samples {
  /** What the values are, such as `winding`: the name of their column. */
  readonly name: string;
}

/** One value for each point of `at`. Standard errors make a further column, or for NPY a file `NAME.error.npy`. */
export async function writeValues(path: string, points: Geometry, given: PointValues): Promise<OutputFile[]> {
  const { at, name, values, errors } = withBlankRows(points, given);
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
    attributes: [
      ...at.attributes.filter(({ domain, role }) => domain !== 'point' || role === 'normal'),
      attribute('point', prefix + name, values),
      ...(errors ? [attribute('point', `${prefix}error`, errors)] : []),
    ],
  });
  if (extension === 'csv') return [{ path, chunks: (await import('./mesh/csv.ts')).csvChunks(columns('')) }];
  // CloudCompare makes scalar fields of the properties with this prefix.
  return [{ path, chunks: (await import('./mesh/ply.ts')).plyChunks(columns('scalar_'), values) }];
}

/** Puts back the rows of the query's file that had no place. */
function withBlankRows(points: Geometry, given: PointValues): PointValues & { at: Geometry } {
  const spread = blankRowsOf(points);
  if (!spread) return { ...given, at: points };
  const attributes = points.attributes.map((each) => ({ ...each, values: spread(each.values, each.width) }));
  const at = { ...points, positions: spread(points.positions, 3), attributes };
  return { at, name: given.name, values: spread(given.values), errors: given.errors && spread(given.errors) };
}

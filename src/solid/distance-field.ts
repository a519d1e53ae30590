import type { Compute } from '../compute/compute.ts';
import { InputError } from '../core/errors.ts';
import { once } from '../core/once.ts';
import type { Field } from '../field/field.ts';
import { overhangOf, type SolidOptions } from '../field/solid.ts';
import { inSpatialOrder } from '../field/spatial-order.ts';
import { boundsOf } from '../geometry/bounds.ts';
import { frameOf, toLocal } from '../geometry/frame.ts';
import { isCloud, type Geometry } from '../geometry/geometry.ts';
import { localQueries } from '../summation/queries.ts';
import { collapsed, joined } from './pieces.ts';

/** The distance to the solid that a winding number encloses: to its exposed faces, and to the caps across its holes. */
export function signedDistanceField(winding: Field, options: SolidOptions): Field {
  const { solid: solidOf } = winding;
  if (winding.quantity !== 'winding' || !solidOf)
    throw new InputError('A signed distance needs the field of a Winding Number node');
  const solid = once((task) => solidOf(options, task));
  return {
    quantity: 'sdf',
    width: 1,
    bounds: winding.bounds,
    overhang: overhangOf(options),
    steepness: 1,
    stochastic: false,
    solid: ({ thickness, voxelSize }, task) =>
      solidOf({ ...options, voxelSize, thickness: Math.max(options.thickness, thickness) }, task),
    sample: async (points, task, wishes) => ({
      values: await (await solid(task.part(0, 0.05))).distances(points, task.part(0.05, 1), wishes?.coherent),
    }),
  };
}

/** The distance to the nearest triangle, segment or point, buried or not. */
export function unsignedDistanceField(geometry: Geometry, { backend }: Compute): Field {
  const bounds = boundsOf(geometry);
  const frame = frameOf(bounds);
  const positions = toLocal(frame, geometry.positions);
  const mesh = isCloud(geometry)
    ? collapsed(positions)
    : joined([
        { kind: 'triangles', positions, triangles: geometry.triangles },
        collapsed(positions, geometry.segments),
      ]);
  return {
    quantity: 'udf',
    bounds,
    stochastic: false,
    width: 1,
    steepness: 1,
    target: { frame, mesh },
    async sample(points, task, options) {
      const distances = await inSpatialOrder(
        localQueries(frame, points),
        (local) => backend.nearest(mesh, local, Infinity, task),
        options?.coherent,
      );
      return { values: distances.map((distance) => distance * frame.unit) };
    },
    release: () => backend.release(mesh),
  };
}

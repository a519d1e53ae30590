import type { Compute } from '../compute/compute.ts';
import { InputError, mendable } from '../core/errors.ts';
import { once } from '../core/once.ts';
import type { Task } from '../core/task.ts';
import type { Field } from '../field/field.ts';
import type { Region, SolidOptions } from '../field/region.ts';
import { inSpatialOrder } from '../field/spatial-order.ts';
import { boundsOf } from '../geometry/bounds.ts';
import { frameOf, toLocal } from '../geometry/frame.ts';
import { isCloud, type Geometry } from '../geometry/geometry.ts';
import { localQueries } from '../summation/queries.ts';
import { capsOver } from './caps.ts';
import { gridInFrame, gridOver } from './grid.ts';
import { collapsed, countOf, joined } from './pieces.ts';
import { thinCore } from './thin-core.ts';

/** Where there is no grid, caps are traced on one of this resolution. */
const CAP_RESOLUTION = 256;

/** The distance to the solid that a winding number encloses: to its exposed faces, and to the caps across its holes. */
export function signedDistanceField(winding: Field, options: SolidOptions): Field {
  const { thickness } = options;
  if (winding.quantity !== 'winding' || !winding.solid)
    throw new InputError('A signed distance needs the field of a Winding Number node');
  const solid = (task: Task): Promise<Region> => winding.solid!(options, task);
  let release = (): void => {};

  const outline = once(async (task) => {
    const region = await solid(task.part(0, 0.1));
    const grid = gridInFrame(
      gridOver(region.bounds, { resolution: CAP_RESOLUTION, voxelSize: 0, padding: 2 }),
      region.frame,
    );
    const { exposed, bare, closed } = await region.faces(grid.voxelSize, task.part(0.1, 0.3));
    const skin = closed ? exposed : joined([exposed, await capsOver(region, grid, task.part(0.3, 0.9))]);
    const core =
      thickness > 0 ? await thinCore(region, skin, bare, thickness / region.frame.unit, task.part(0.9, 1)) : joined([]);
    if (countOf(skin) + countOf(core) === 0) {
      throw mendable('The geometry has no inside to measure to', {
        parameter: 'thickness',
        effect: 'gives a sheet or a wire one',
      });
    }
    release = () => [skin, core].forEach((mesh) => region.compute.backend.release(mesh));
    return { region, skin, core };
  });

  return {
    quantity: 'sdf',
    bounds: winding.bounds,
    stochastic: false,
    width: 1,
    overhang: thickness / 2,
    steepness: 1,
    solid: (asked, task) => winding.solid!({ ...options, thickness: Math.max(thickness, asked.thickness) }, task),
    async sample(points, task, wishes) {
      const { region, skin, core } = await outline(task.part(0, 0.3));
      const { frame, compute } = region;
      const values = await inSpatialOrder(
        localQueries(frame, points),
        async (local) => {
          const distances = await compute.backend.nearest(skin, local, Infinity, task.part(0.3, 0.7));
          const toCore = await compute.backend.nearest(core, local, Infinity, task.part(0.7, 0.8));
          const margins = await region.margins(nudged(local, distances), task.part(0.8, 1), true);
          return distances.map((distance, n) =>
            Math.min((margins[n] < 0 ? -distance : distance) * frame.unit, toCore[n] * frame.unit - thickness / 2),
          );
        },
        wishes?.coherent,
      );
      return { values };
    },
    release: () => release(),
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

/** Moves points off any buried face that they lie on, where the winding number is undefined, but never through the skin. */
function nudged(points: Float32Array, distances: Float32Array): Float32Array {
  const direction = [0.48, 0.6, 0.64];
  return points.map((value, at) => value + direction[at % 3] * Math.min(distances[Math.floor(at / 3)] / 2, 1e-5));
}

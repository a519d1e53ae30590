import { InputError } from '../core/errors.ts';
import { once } from '../core/once.ts';
import type { Task } from '../core/task.ts';
import { boundsOf } from '../geometry/bounds.ts';
import { frameOf, toLocal, type Frame } from '../geometry/frame.ts';
import { isCloud, type Geometry } from '../geometry/geometry.ts';
import type { TriangleSources } from '../summation/backend.ts';
import type { Field } from '../summation/field.ts';
import { localQueries } from '../summation/queries.ts';
import type { Compute } from './compute.ts';
import { gridInFrame, gridOver } from './grid.ts';
import type { Rule } from './rule.ts';
import { capsOver } from './solid/caps.ts';
import { collapsed, countOf, joined } from './solid/pieces.ts';
import type { Region } from './solid/region.ts';
import { solidOf } from './solid/solid.ts';
import { thinCore } from './solid/thin-core.ts';
import { inSpatialOrder } from './spatial-order.ts';
import { isWindingField } from './winding-field.ts';

export interface SignedDistanceField extends Field {
  readonly solid: (task: Task) => Promise<Region>;
  readonly thickness: number;
}

export interface UnsignedDistanceField extends Field {
  /** What it measures to. */
  readonly target: { readonly frame: Frame; readonly mesh: TriangleSources };
}

/** Where there is no grid, caps are traced on one of this resolution. */
const CAP_RESOLUTION = 256;

/** The distance to the solid that a winding number encloses: to its exposed faces, and to the caps across its holes. */
export function signedDistanceField(
  winding: Field,
  { rule, thickness }: { rule: Rule; thickness: number },
): SignedDistanceField {
  if (!isWindingField(winding)) throw new InputError('A signed distance needs the field of a Winding Number node');
  const solid = async (task: Task): Promise<Region> => solidOf(await winding.surface(task), rule);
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
      throw new InputError(
        'The geometry has no inside to measure to; if it is a sheet or a wire, give it a --thickness',
      );
    }
    release = () => [skin, core].forEach((mesh) => region.compute.backend.release(mesh));
    return { region, skin, core };
  });

  return {
    quantity: 'sdf',
    bounds: winding.bounds,
    stochastic: false,
    solid,
    thickness,
    async sample(points, task, options) {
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
        options?.coherent,
      );
      return { values };
    },
    release: () => release(),
  };
}

/** The distance to the nearest triangle, segment or point, buried or not. */
export function unsignedDistanceField(geometry: Geometry, { backend }: Compute): UnsignedDistanceField {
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

export function isSignedDistanceField(field: Field): field is SignedDistanceField {
  return 'solid' in field;
}

export function isUnsignedDistanceField(field: Field): field is UnsignedDistanceField {
  return 'target' in field;
}

/** Moves points off any buried face that they lie on, where the winding number is undefined, but never through the skin. */
function nudged(points: Float32Array, distances: Float32Array): Float32Array {
  const direction = [0.48, 0.6, 0.64];
  return points.map((value, at) => value + direction[at % 3] * Math.min(distances[Math.floor(at / 3)] / 2, 1e-5));
}

import { InputError, mendable } from '../core/errors.ts';
import { once } from '../core/once.ts';
import type { Solid } from '../field/solid.ts';
import { inSpatialOrder } from '../field/spatial-order.ts';
import { localQueries } from '../summation/queries.ts';
import { capsOver } from './caps.ts';
import { byDistances } from './combine.ts';
import { gridInFrame, gridOver, roomAround } from './grid.ts';
import { countOf, joined } from './pieces.ts';
import type { Region } from './region.ts';
import { regionVoxels } from './region-voxels.ts';
import { thinCore } from './thin-core.ts';

/** Where there is no grid, caps are traced on one of this resolution. */
export const CAP_RESOLUTION = 256;

/** The solid whose boundary is a region's exposed faces and the caps across its holes. */
export function regionSolid(region: Region): Solid {
  const { frame, compute, thickness } = region;
  const outline = once(async (task) => {
    const grid = gridInFrame(gridOver(region.bounds, { resolution: CAP_RESOLUTION, voxelSize: 0, padding: 2 }), frame);
    const { exposed, bare, closed } = await region.faces(grid.voxelSize, task.part(0, 0.3));
    const skin = closed ? exposed : joined([exposed, await capsOver(region, grid, task.part(0.3, 0.9))]);
    const core =
      thickness > 0 ? await thinCore(region, skin, bare, thickness / frame.unit, task.part(0.9, 1)) : joined([]);
    if (countOf(skin) + countOf(core) === 0) throw noInside();
    return { skin, core };
  });

  const solid = byDistances({
    voxels: (grid, band, task) => regionVoxels(region, grid, band, task),
    async distances(points, task, coherent) {
      const { skin, core } = await outline(task.part(0, 0.3));
      const measure = async (local: Float32Array): Promise<Float32Array> => {
        const distances = await compute.backend.nearest(skin, local, Infinity, task.part(0.3, 0.7));
        const toCore = await compute.backend.nearest(core, local, Infinity, task.part(0.7, 0.8));
        const margins = await region.margins(offFaces(local, distances), task.part(0.8, 1), true);
        return distances.map((distance, n) =>
          Math.min((margins[n] < 0 ? -distance : distance) * frame.unit, toCore[n] * frame.unit - thickness / 2),
        );
      };
      return inSpatialOrder(localQueries(frame, points), measure, coherent);
    },
  });
  if (thickness > 0 || region.sheetRadius) return { ...solid, geometry: region.geometry };
  return {
    ...solid,
    geometry: region.geometry,
    async occupancy(grid, task) {
      const local = gridInFrame(grid, frame);
      const sides = await region.sides(local, task.part(0, 0.9, 'classify'));
      if (roomAround(grid, region.bounds) >= 0) region.reportLosses(local, sides, task);
      return sides;
    },
    contains: async (points, task) =>
      Uint8Array.from(await region.margins(localQueries(frame, points), task), (margin) => Number(margin < 0)),
  };
}

export function noInside(): InputError {
  return mendable('The geometry has no inside to measure to', {
    parameter: 'thickness',
    effect: 'gives a sheet or a wire one',
  });
}

/** Moves points off any buried face that they lie on, where the winding number is undefined, but never through the skin. */
export function offFaces(points: Float32Array, distances: Float32Array): Float32Array {
  const direction = [0.48, 0.6, 0.64];
  return points.map((value, at) => value + direction[at % 3] * Math.min(distances[Math.floor(at / 3)] / 2, 1e-5));
}

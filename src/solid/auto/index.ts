// The rule `auto`: docs/internals/solids.md.
import type { TriangleSources } from '../../compute/backend.ts';
import { BRICK, cellCounts, cellIndex, type Bricks } from '../../compute/cells.ts';
import type { Grid } from '../../compute/grid.ts';
import { allOutside, hasInside, type Sides } from '../../compute/sides.ts';
import { once } from '../../core/once.ts';
import type { Task } from '../../core/task.ts';
import type { Vec3 } from '../../core/vector.ts';
import type { Solid, SolidOptions } from '../../field/solid.ts';
import { inSpatialOrder } from '../../field/spatial-order.ts';
import { localQueries } from '../../summation/queries.ts';
import { sidesOfBricks } from '../bricks.ts';
import { byDistances, warnIfFrail, withCore } from '../combine.ts';
import { gridOver, roomAround } from '../grid.ts';
import { countOf, joined } from '../pieces.ts';
import { CAP_RESOLUTION } from '../region-solid.ts';
import type { Body } from './body.ts';
import { decide } from './decide.ts';
import { explain } from './explain.ts';
import { latticesFor } from './lattices.ts';
import { LEAST_RADIUS, outlineOn, startOf, type Outline, type Setting } from './outline.ts';
import { distancesAt, sidesAt } from './points.ts';
import { remarkOn } from './remarks.ts';
import { coreOf } from './thickness.ts';
import { autoVoxels, skinOf, wholeOutline } from './voxels.ts';

export { bodyOf } from './body.ts';

/** Queries at points are decided as a bake at this resolution is. */
const QUERY_RESOLUTION = 128;

/** The solid that the author of a mesh meant. It adds the meshes that it searches to `searched`, for the caller to release. */
export function autoSolid(body: Body, options: SolidOptions, searched: Set<TriangleSources>): Solid {
  const { surface } = body;
  const { compute, frame, bounds, geometry } = surface;
  const { thickness, thicken = true } = options;
  const setting = settingOf(body, options, searched);
  /** In voxels: how far thin parts grow by themselves. A thickness beyond that is added afterwards. */
  const radiusOn = ({ voxelSize }: Grid): number =>
    thickness > 0 ? Math.min(thickness / 2 / voxelSize, LEAST_RADIUS) : thicken ? LEAST_RADIUS : 0;
  const isThick = ({ voxelSize }: Grid): boolean => thickness > 2 * LEAST_RADIUS * voxelSize;
  const remark = (outline: Outline, grid: Grid, task: Task): void =>
    remarkOn(body, outline, thickness || 2 * LEAST_RADIUS * grid.voxelSize, roomAround(grid, bounds) >= 0, task);

  async function voxels(grid: Grid, band: number, task: Task): Promise<Bricks> {
    const share = isThick(grid) ? 0.4 : 1;
    const { bricks, outline } = await autoVoxels(setting, grid, band, radiusOn(grid), task.part(0, share));
    remark(outline, grid, task);
    if (thickness > 0 && countOf(outline.thin) > 0) warnIfFrail(thickness, grid, task);
    if (!isThick(grid)) return bricks;
    const core = await coreOf(setting, grid, thickness, task.part(share, 0.8, 'thickness'));
    return countOf(core) > 0 ? withCore(bricks, core, thickness, surface, grid, band, task.part(0.8, 1)) : bricks;
  }

  const forQueries = (resolution: number): Grid => gridOver(bounds, { resolution, voxelSize: 0, padding: 0 });
  const decided = once((task) => setting.decisionOn(latticesFor(forQueries(QUERY_RESOLUTION), surface).lattices, task));
  const skin = once(async (task) => {
    const grid = forQueries(CAP_RESOLUTION);
    const outline = await wholeOutline(setting, grid, 0, task.part(0, 0.5));
    const core = thickness > 0 ? await coreOf(setting, grid, thickness, task.part(0.5, 0.5)) : joined([]);
    if (!hasInside(outline.sides) && countOf(core) === 0)
      task.warn('The geometry has no inside, so no distance is negative', {
        parameter: 'thickness',
        effect: 'gives a sheet or a wire one',
      });
    return {
      core,
      ...(await compute.solids.withBand(outline, task.part(0.5, 1), (band) => skinOf(outline, band, task.part(1, 1)))),
    };
  });

  const solid = byDistances({
    voxels,
    async distances(points, task, coherent) {
      const ready = await skin(task.part(0, 0.3));
      for (const mesh of [body.faces, ready.faces, ready.core, ready.crossings?.points]) if (mesh) searched.add(mesh);
      const measure = async (local: Float32Array): Promise<Float32Array> => {
        const distances = await distancesAt(body, ready, local, task.part(0.3, 0.9));
        const toCore = await compute.backend.nearest(ready.core, local, Infinity, task.part(0.9, 1));
        return distances.map((distance, n) => Math.min(distance * frame.unit, toCore[n] * frame.unit - thickness / 2));
      };
      return inSpatialOrder(localQueries(frame, points), measure, coherent);
    },
  });

  return {
    ...solid,
    geometry,
    async occupancy(grid, task) {
      if (isThick(grid)) return solid.occupancy(grid, task);
      const { lattices, window } = latticesFor(grid, surface);
      const outline = await outlineOn(setting, lattices, window, radiusOn(grid), 2, task.part(0, 0.5));
      remark(outline, grid, task);
      const start = startOf(window, outline);
      // Distances change no side unless a part grows or two are joined.
      if (countOf(outline.thin) === 0 && !outline.layered && start.every((voxel) => voxel % BRICK === 0))
        return cropSides(outline.sides, start, grid);
      const measuring = task.part(0.5, 1, 'distance');
      return sidesOfBricks(
        grid,
        await compute.solids.withBand(outline, measuring, (band) =>
          band.crop(start, grid.size, 1, 1, measuring.part(1, 1)),
        ),
      );
    },
    async contains(points, task) {
      if (thickness > 0) return solid.contains(points, task);
      searched.add(body.faces);
      const decision = await decided(task.part(0, 0.5));
      const sides = await inSpatialOrder(localQueries(frame, points), async (local) =>
        Float32Array.from(await sidesAt(body, decision, local, task.part(0.5, 1))),
      );
      return Uint8Array.from(sides);
    },
    async explain(grid, task) {
      const { lattices, window } = latticesFor(grid, surface);
      const { thin, decision } = await outlineOn(setting, lattices, window, radiusOn(grid), 2, task.part(0, 0.5));
      // Even a closed mesh may have a cavity to fill.
      return explain(
        body,
        decision ?? (body.layered ? await decide(body, lattices.nodes, options, task.part(0.5, 1)) : undefined),
        thin,
      );
    },
  };
}

function settingOf(body: Body, options: SolidOptions, searched: Set<TriangleSources>): Setting {
  const { fillCavities, fill = [], open = [] } = options;
  const isPlain = body.closed && !body.surface.sums && !fillCavities && fill.length + open.length === 0;
  const wishes = JSON.stringify([fillCavities, fill, open]);
  return {
    body,
    async decisionOn({ key, nodes }, task) {
      searched.add(body.faces);
      if (isPlain) return undefined;
      const { decided } = body;
      if (decided.key !== key + wishes)
        Object.assign(decided, { decision: await decide(body, nodes, options, task), key: key + wishes });
      if (!body.surface.sums) task.state('method', 'ray');
      return decided.decision;
    },
  };
}

/** The cells of a window that begins on a cell. */
function cropSides({ cells: [fromX, fromY, fromZ], slots: from, masks }: Sides, start: Vec3, grid: Grid): Sides {
  const { cells, slots } = allOutside(cellCounts(grid));
  const [firstX, firstY, firstZ] = start.map((voxel) => voxel / BRICK);
  const [low, high] = [Math.max(firstZ, 0), Math.min(firstZ + cells[2], fromZ)];
  for (let x = Math.max(firstX, 0); x < Math.min(firstX + cells[0], fromX) && low < high; x++) {
    for (let y = Math.max(firstY, 0); y < Math.min(firstY + cells[1], fromY); y++) {
      const column = (x * fromY + y) * fromZ;
      slots.set(from.subarray(column + low, column + high), cellIndex(cells, x - firstX, y - firstY, low - firstZ));
    }
  }
  return { cells, slots, masks };
}

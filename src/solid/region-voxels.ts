import type { Bricks } from '../compute/cells.ts';
import { windowOf, type Grid } from '../compute/grid.ts';
import { LEAST_REACH, type Band } from '../compute/mesh-kernels.ts';
import type { Task } from '../core/task.ts';
import { perAxis, type Bounds } from '../core/vector.ts';
import { capsOver } from './caps.ts';
import { withCore } from './combine.ts';
import { rasterizes, searchBand } from './distance-band.ts';
import { gridInFrame, gridOver, padded, roomAround } from './grid.ts';
import { countOf, joined } from './pieces.ts';
import type { Region } from './region.ts';
import { thinCore } from './thin-core.ts';

/** True distances to a region's exposed faces and caps, within `band` voxels, which may be Infinity. */
export async function regionVoxels(region: Region, grid: Grid, band: number, task: Task): Promise<Bricks> {
  const { frame, compute, thickness, sheetRadius } = region;
  const local = gridInFrame(grid, frame);
  const sides = await region.sides(local, task.part(0, 0.2, 'classify'));
  const { exposed, bare, closed } = await region.faces(local.voxelSize, task.part(0.2, 0.35, 'faces'));
  const room = roomAround(grid, region.bounds);
  let caps = joined([]);

  async function findCaps(raster: Band, part: Task): Promise<void> {
    // A cap that lies on the bounds needs a layer of voxels beyond it, and a window needs the caps that its band reaches.
    if (room >= 1)
      caps = await region.compute.solids.traceCaps(
        { grid: local, sides },
        await raster.openEdges(sides, part),
        region,
        part,
      );
    else if (room >= 0) caps = await capsOver(region, padded(local, 1), part);
    else
      caps = await capsOver(
        region,
        gridInFrame(surroundings(grid, region.bounds, band + thickness / grid.voxelSize), frame),
        part,
      );
  }

  let bricks: Bricks;
  if (rasterizes(compute, band)) {
    bricks = await compute.mesh.withBand(local, Math.max(band, LEAST_REACH), async (raster) => {
      await raster.add(exposed, task.part(0.35, 0.75, 'distance'));
      if (!closed) await findCaps(raster, task.part(0.75, 0.85, 'caps'));
      await raster.add(caps, task.part(0.85, 0.9, 'distance'));
      return raster.sign(sides, band, grid.voxelSize, task.part(0.9, 0.95));
    });
  } else {
    if (!closed) {
      await compute.mesh.withBand(local, LEAST_REACH, async (raster) => {
        await raster.add(exposed, task.part(0.35, 0.4, 'caps'));
        await findCaps(raster, task.part(0.4, 0.5));
      });
    }
    const skin = joined([exposed, caps]);
    bricks = await searchBand(skin, region, grid, sides, band, task.part(0.5, 0.95, 'distance')).finally(() =>
      compute.backend.release(skin),
    );
  }

  const last = task.part(0.95, 1, thickness > 0 ? 'thickness' : undefined);
  let core = sheetRadius ? bare : joined([]);
  if (thickness > 0) {
    const skin = joined([exposed, caps]);
    core = await thinCore(region, skin, bare, thickness / frame.unit, last).finally(() =>
      compute.backend.release(skin),
    );
  }
  if (countOf(core) > 0) return withCore(bricks, core, thickness || 2 * sheetRadius!, region, grid, band, last);
  if (room >= 0) region.reportLosses(local, sides, task);
  return bricks;
}

/** The voxels within `reach` of a window, as far as the bounds and a little more. Too many give way to larger ones. */
export function surroundings(grid: Grid, bounds: Bounds, reach: number): Grid {
  const { origin, voxelSize, size } = grid;
  const margin = Math.ceil(reach) + 2;
  const low = perAxis((axis) => Math.max(Math.floor((bounds.min[axis] - origin[axis]) / voxelSize) - 2, -margin));
  const high = perAxis((axis) =>
    Math.min(Math.ceil((bounds.max[axis] - origin[axis]) / voxelSize) + 3, size[axis] + margin),
  );
  const grown = perAxis((axis) => Math.max(high[axis] - low[axis], 1));
  if (Math.max(...grown) <= Math.max(WHOLE_SIDE, Math.max(...size) + 64)) return windowOf(grid, low, grown);
  return gridOver(bounds, { resolution: WHOLE_SIDE / 2, voxelSize: 0, padding: 2 });
}

/** The most voxels across a geometry that are worth making for the sake of a window on it. */
export const WHOLE_SIDE = 1024;

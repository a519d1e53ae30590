import { BRICK_VOXELS, INSIDE_TILE } from '../compute/cells.ts';
import type { Grid } from '../compute/grid.ts';
import { LEAST_REACH, type Band } from '../compute/mesh-kernels.ts';
import type { Task } from '../core/task.ts';
import type { Region } from '../field/region.ts';
import { capsOver, traceCaps } from '../solid/caps.ts';
import { checkDense, gridInFrame, padded, roomAround } from '../solid/grid.ts';
import { countOf, joined } from '../solid/pieces.ts';
import { thinCore } from '../solid/thin-core.ts';
import { buildBricks, type Bricks } from './bricks.ts';
import { bandOf, rasterizes, searchBand, unsignedVolume } from './distance-band.ts';
import type { Volume } from './volume.ts';

/** True distances to a region's exposed faces and caps, within `band` voxels, which may be Infinity. */
export async function signedVolume(region: Region, grid: Grid, band: number, task: Task): Promise<Volume> {
  const { frame, compute, thickness } = region;
  if (band === Infinity) checkDense(grid);
  const local = gridInFrame(grid, frame);
  const sides = await region.sides(local, task.part(0, 0.2, 'classify'));
  const { exposed, bare, closed } = await region.faces(local.voxelSize, task.part(0.2, 0.35, 'faces'));
  let caps = joined([]);

  async function findCaps(raster: Band, part: Task): Promise<void> {
    // A cap that lies on the bounds needs a layer of voxels beyond it.
    const cramped = roomAround(grid, region.bounds) < 1;
    caps = cramped
      ? await capsOver(region, padded(local, 1), part)
      : await traceCaps(region, local, sides, raster, part);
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

  const volume: Volume = { kind: 'sdf', ...bandOf(grid, band), ...bricks };
  if (thickness === 0 && region.sheetRadius && countOf(bare) > 0) {
    const toBare = await unsignedVolume(bare, region, grid, band + region.sheetRadius / grid.voxelSize, task);
    return { ...volume, ...(await unite(volume, toBare, region.sheetRadius, task)) };
  }
  if (thickness === 0) {
    region.reportLosses(local, sides, task);
    return volume;
  }
  const last = task.part(0.95, 1, 'thickness');
  const skin = joined([exposed, caps]);
  const core = await thinCore(region, skin, bare, thickness / frame.unit, last).finally(() =>
    compute.backend.release(skin),
  );
  if (countOf(core) === 0) {
    region.reportLosses(local, sides, task);
    return volume;
  }
  if (thickness < grid.voxelSize) {
    task.warn(
      `The thickness is less than a voxel (${Number(grid.voxelSize.toPrecision(3))}), so thin parts may break up or vanish`,
    );
  }
  const toCore = await unsignedVolume(core, region, grid, band + thickness / 2 / grid.voxelSize, last).finally(() =>
    compute.backend.release(core),
  );
  return { ...volume, ...(await unite(volume, toCore, thickness / 2, last)) };
}

/** The solid together with all within `radius` of the core. */
function unite(solid: Volume, toCore: Volume, radius: number, task: Task): Promise<Bricks> {
  const wanted = solid.slots.map((slot, cell) => (slot === INSIDE_TILE ? slot : Math.max(slot, toCore.slots[cell])));
  const far = Math.fround(toCore.outside) * (1 - 1e-6);
  const fill = (cell: number, brick: Float32Array): void => {
    const own = solid.slots[cell] * BRICK_VOXELS;
    const other = toCore.slots[cell] * BRICK_VOXELS;
    if (own < 0) brick.fill(solid.outside);
    else brick.set(solid.values.subarray(own, own + BRICK_VOXELS));
    for (let voxel = 0; voxel < BRICK_VOXELS && other >= 0; voxel++) {
      const distance = toCore.values[other + voxel];
      if (distance < far) brick[voxel] = Math.max(Math.min(brick[voxel], distance - radius), solid.inside);
    }
  };
  return buildBricks(wanted, solid, fill, task);
}

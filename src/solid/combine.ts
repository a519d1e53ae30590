import type { TriangleSources } from '../compute/backend.ts';
import { BRICK_VOXELS, cellCounts, INSIDE_TILE, OUTSIDE_TILE, type Bricks } from '../compute/cells.ts';
import type { Compute } from '../compute/compute.ts';
import type { Grid } from '../compute/grid.ts';
import { allOutside } from '../compute/sides.ts';
import type { Task } from '../core/task.ts';
import type { Solid } from '../field/solid.ts';
import type { Geometry } from '../geometry/geometry.ts';
import { buildBricks, sidesOfBricks } from './bricks.ts';
import { bandOf, unsignedVoxels } from './distance-band.ts';
import { unsignedDistanceField } from './distance-field.ts';
import type { Region } from './region.ts';

/** The solid together with all within half of `thickness` of the core. */
export async function withCore(
  solid: Bricks,
  core: TriangleSources,
  thickness: number,
  setting: Pick<Region, 'frame' | 'compute'>,
  grid: Grid,
  band: number,
  task: Task,
): Promise<Bricks> {
  warnIfFrail(thickness, grid, task);
  const radius = thickness / 2;
  const toCore = await unsignedVoxels(core, setting, grid, band + radius / grid.voxelSize, task).finally(() =>
    setting.compute.backend.release(core),
  );
  const tiles = bandOf(grid, band);
  const wanted = solid.slots.map((slot, cell) => (slot === INSIDE_TILE ? slot : Math.max(slot, toCore.slots[cell])));
  const far = Math.fround(toCore.outside) * (1 - 1e-6);
  const fill = (cell: number, brick: Float32Array): void => {
    const own = solid.slots[cell] * BRICK_VOXELS;
    const other = toCore.slots[cell] * BRICK_VOXELS;
    if (own < 0) brick.fill(tiles.outside);
    else brick.set(solid.values.subarray(own, own + BRICK_VOXELS));
    for (let voxel = 0; voxel < BRICK_VOXELS && other >= 0; voxel++) {
      const distance = toCore.values[other + voxel];
      if (distance < far) brick[voxel] = Math.max(Math.min(brick[voxel], distance - radius), tiles.inside);
    }
  };
  return buildBricks(wanted, tiles, fill, task);
}

export function warnIfFrail(thickness: number, { voxelSize }: Grid, task: Task): void {
  if (thickness >= voxelSize) return;
  task.warn(
    `The thickness is less than a voxel (${Number(voxelSize.toPrecision(3))}), so thin parts may break up or vanish`,
  );
}

/** The members of a solid that follow from its distances. */
export function byDistances(solid: Pick<Solid, 'voxels' | 'distances'>): Solid {
  return {
    ...solid,
    occupancy: async (grid, task) => sidesOfBricks(grid, await solid.voxels(grid, 1, task)),
    contains: async (points, task) =>
      Uint8Array.from(await solid.distances(points, task), (distance) => Number(distance < 0)),
  };
}

/** All within half of `thickness` of a face, a curve or a point. */
export function shellSolid(geometry: Geometry, thickness: number, compute: Compute): Solid {
  const field = unsignedDistanceField(geometry, compute);
  const { frame, mesh } = field.target!;
  return byDistances({
    voxels(grid, band, task) {
      const nothing = { slots: allOutside(cellCounts(grid)).slots, values: new Float32Array(0) };
      return withCore(nothing, mesh, thickness, { frame, compute }, grid, band, task);
    },
    distances: async (points, task, coherent) =>
      (await field.sample(points, task, { coherent })).values.map((distance) => distance - thickness / 2),
  });
}

/** Both solids together, or with a `sign` of −1 the first without the second. */
export function combinedSolid(first: Solid, second: Solid, sign: 1 | -1): Solid {
  const combine = (a: number, b: number): number => (sign > 0 ? Math.min(a, b) : Math.max(a, -b));
  return byDistances({
    async voxels(grid, band, task) {
      const a = await first.voxels(grid, band, task.part(0, 0.5));
      const b = await second.voxels(grid, band, task.part(0.5, 1));
      const tiles = bandOf(grid, band);
      const valueOf = ({ slots, values }: Bricks, cell: number, voxel: number): number =>
        slots[cell] >= 0
          ? values[slots[cell] * BRICK_VOXELS + voxel]
          : slots[cell] === INSIDE_TILE
            ? tiles.inside
            : tiles.outside;
      const wanted = a.slots.map((slot, cell) => {
        if (slot >= 0 || b.slots[cell] >= 0) return 0;
        return combine(valueOf(a, cell, 0), valueOf(b, cell, 0)) < 0 ? INSIDE_TILE : OUTSIDE_TILE;
      });
      const fill = (cell: number, brick: Float32Array): void => {
        for (let voxel = 0; voxel < BRICK_VOXELS; voxel++)
          brick[voxel] = combine(valueOf(a, cell, voxel), valueOf(b, cell, voxel));
      };
      return buildBricks(wanted, tiles, fill, task);
    },
    async distances(points, task, coherent) {
      const b = await second.distances(points, task.part(0, 0.5), coherent);
      return (await first.distances(points, task.part(0.5, 1), coherent)).map((a, point) => combine(a, b[point]));
    },
  });
}

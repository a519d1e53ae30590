import type { TriangleSources } from '../compute/backend.ts';
import {
  BRICK,
  BRICK_VOXELS,
  cellCounts,
  INSIDE_TILE,
  OUTSIDE_TILE,
  type Bricks,
  type Voxels,
} from '../compute/cells.ts';
import type { Compute } from '../compute/compute.ts';
import type { Grid } from '../compute/grid.ts';
import { LEAST_REACH } from '../compute/mesh-kernels.ts';
import { allOutside, MASK_BYTES, type Sides } from '../compute/sides.ts';
import type { Task } from '../core/task.ts';
import { centresOf, childrenOf, keepBlocks, radiusOf, TOP, topBlocks } from './blocks.ts';
import { allCells, sampleCells } from './bricks.ts';
import { checkDense, gridInFrame } from './grid.ts';
import type { Region } from './region.ts';

type Setting = Pick<Region, 'frame' | 'compute'>;

/** Lowering the voxels around each triangle grows with the cube of the band; past this, a search for each voxel is cheaper. */
export function rasterizes({ shortcuts }: Compute, band: number): boolean {
  return shortcuts && band <= 6;
}

/** In voxels. A full band is clamped to more than fits in the grid. */
export function widthOf(grid: Grid, band: number): number {
  return Math.min(band, Math.hypot(...grid.size) + 2 * BRICK);
}

/** What distances on a grid are besides their bricks. */
export function bandOf(grid: Grid, band: number): Omit<Voxels, keyof Bricks> & { band: number } {
  const outside = widthOf(grid, band) * grid.voxelSize;
  return { grid, band, outside, inside: -outside };
}

export async function unsignedVoxels(
  mesh: TriangleSources,
  setting: Setting,
  grid: Grid,
  band: number,
  task: Task,
): Promise<Voxels & { band: number }> {
  const { frame, compute } = setting;
  const sides = allOutside(cellCounts(grid));
  const bricks = rasterizes(compute, band)
    ? await compute.mesh.withBand(gridInFrame(grid, frame), Math.max(band, LEAST_REACH), async (raster) => {
        await raster.add(mesh, task.part(0, 0.9));
        return raster.sign(sides, band, grid.voxelSize, task.part(0.9, 1));
      })
    : await searchBand(mesh, setting, grid, sides, band, task);
  return { ...bandOf(grid, band), ...bricks };
}

/** Signed distances by a search for each voxel within the band. With `inward`, cells that are wholly outside may stay tiles. */
export function searchBand(
  mesh: TriangleSources,
  setting: Setting,
  grid: Grid,
  sides: Sides,
  band: number,
  task: Task,
  inward = false,
): Promise<Bricks> {
  const { frame, compute } = setting;
  if (band === Infinity) checkDense(grid);
  if (compute.backend.name === 'gpu' || !compute.shortcuts)
    return searchOnBackend(mesh, setting, grid, sides, band, task);
  const width = widthOf(grid, band);
  return compute.mesh.withBand(gridInFrame(grid, frame), width, async (wide) => {
    await wide.search(mesh, task.part(0, 0.95), inward ? sides : undefined);
    return wide.sign(sides, width, grid.voxelSize, task.part(0.95, 1));
  });
}

async function searchOnBackend(
  mesh: TriangleSources,
  { frame, compute: { backend } }: Setting,
  grid: Grid,
  sides: Sides,
  band: number,
  task: Task,
): Promise<Bricks> {
  const local = gridInFrame(grid, frame);
  const limit = Math.fround(bandOf(grid, band).outside);
  const reach = limit / frame.unit;
  let cells: number[];
  if (band === Infinity) {
    cells = allCells(grid);
  } else {
    cells = topBlocks(grid.size);
    for (let side = TOP; side >= BRICK; side /= 2) {
      // Two voxels more take in every cell that has voxels of both sides.
      const near = reach + radiusOf(local, side) + 2 * local.voxelSize;
      const distances = await backend.nearest(mesh, centresOf(local, cells, side), 1.01 * near, task.part(0, 0));
      cells = keepBlocks(cells, (block) => distances[block] < near);
      if (side > BRICK) cells = childrenOf(cells, side, grid.size);
    }
  }
  const search = (points: Float32Array, part: Task): Promise<Float32Array> =>
    backend.nearest(mesh, points, 1.01 * reach, part);
  const { slots, values } = await sampleCells(local, cells, Float32Array, search, 1.01 * reach, task, backend);
  for (let cell = 0; cell < slots.length; cell++) {
    if (slots[cell] < 0) slots[cell] = sides.slots[cell] === INSIDE_TILE ? INSIDE_TILE : OUTSIDE_TILE;
    else
      signBrick(values, slots[cell] * BRICK_VOXELS, sides, sides.slots[cell], frame.unit, 1e-6 * grid.voxelSize, limit);
    if (cell % 4096 === 0) await task.pause();
  }
  return { slots, values };
}

/** An inside voxel is always below zero, by `least`. */
function signBrick(
  values: Float32Array,
  start: number,
  { masks }: Sides,
  slot: number,
  unit: number,
  least: number,
  limit: number,
): void {
  for (let row = 0, at = start; row < MASK_BYTES; row++) {
    const bits = slot >= 0 ? masks[slot * MASK_BYTES + row] : slot === INSIDE_TILE ? 255 : 0;
    for (let z = 0; z < BRICK; z++, at++) {
      const scaled = values[at] * unit;
      const distance = scaled < limit ? scaled : limit;
      values[at] = (bits >> z) & 1 ? (distance > least ? -distance : -least) : distance;
    }
  }
}

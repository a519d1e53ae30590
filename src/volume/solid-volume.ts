import { BRICK_VOXELS, cellCounts, OUTSIDE_TILE } from '../compute/cells.ts';
import type { Grid } from '../compute/grid.ts';
import { MASK_BYTES, type Sides } from '../compute/sides.ts';
import type { Task } from '../core/task.ts';
import type { Solid } from '../field/solid.ts';
import { buildBricks } from '../solid/bricks.ts';
import { checkBand } from '../solid/check-band.ts';
import { bandOf } from '../solid/distance-band.ts';
import { checkDense } from '../solid/grid.ts';
import { mapVolume } from './map-volume.ts';
import { sourceOf } from './mesh/source.ts';
import type { Volume } from './volume.ts';

export interface SolidVolumeOptions {
  readonly kind: 'sdf' | 'occupancy' | 'fog';
  /** In voxels, or Infinity: the half width of a distance band, and the depth over which fog thickens. */
  readonly band: number;
}

/** The depth of fog, in voxels, where the band is full. */
const FOG_DEPTH = 3;

/** A solid's voxels on any grid. */
export async function solidVolume(solid: Solid, grid: Grid, options: SolidVolumeOptions, task: Task): Promise<Volume> {
  const { geometry } = solid;
  return {
    ...(await voxelsOf(solid, grid, options, task)),
    ...(geometry && { source: sourceOf(geometry) }),
    ...(solid.explain && { explain: (later: Task) => solid.explain!(grid, later) }),
  };
}

/** The voxels of no solid at all, such as a frame in which everything is hidden. */
export function emptyVolume(grid: Grid, { kind, band }: SolidVolumeOptions): Volume {
  const [x, y, z] = cellCounts(grid);
  const bricks = { slots: new Int32Array(x * y * z).fill(OUTSIDE_TILE), values: new Float32Array(0) };
  if (kind === 'sdf') return { kind, ...bandOf(grid, band), ...bricks };
  return { kind, grid, band: Infinity, outside: 0, inside: 1, ...bricks };
}

async function voxelsOf(solid: Solid, grid: Grid, { kind, band }: SolidVolumeOptions, task: Task): Promise<Volume> {
  if (kind === 'occupancy') return occupancy(await solid.occupancy(grid, task), grid, task);
  const depth = kind === 'fog' && band === Infinity ? FOG_DEPTH : band;
  if (depth === Infinity) checkDense(grid);
  else await checkBand(solid, grid, depth, task);
  const distances: Volume = { kind: 'sdf', ...bandOf(grid, depth), ...(await solid.voxels(grid, depth, task)) };
  if (kind === 'sdf') return distances;
  const density = (distance: number): number =>
    distance >= 0 ? 0 : Math.min(distance / Math.fround(distances.inside), 1);
  return { ...(await mapVolume(distances, density, task)), kind, inside: 1, band: Infinity };
}

async function occupancy({ slots, masks }: Sides, grid: Grid, task: Task): Promise<Volume> {
  const tiles = { outside: 0, inside: 1 };
  const fill = (cell: number, brick: Float32Array): void => {
    const start = slots[cell] * MASK_BYTES;
    for (let voxel = 0; voxel < BRICK_VOXELS; voxel++) brick[voxel] = (masks[start + (voxel >> 3)] >> (voxel & 7)) & 1;
  };
  return { kind: 'occupancy', grid, band: Infinity, ...tiles, ...(await buildBricks(slots, tiles, fill, task)) };
}

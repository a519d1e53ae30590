import { BRICK_VOXELS } from '../compute/cells.ts';
import type { Grid } from '../compute/grid.ts';
import { MASK_BYTES } from '../compute/sides.ts';
import type { Task } from '../core/task.ts';
import type { Region } from '../field/region.ts';
import { gridInFrame } from '../solid/grid.ts';
import { buildBricks, mapVolume } from './bricks.ts';
import { sourceOf } from './mesh/source.ts';
import { signedVolume } from './signed-volume.ts';
import type { Volume } from './volume.ts';

export interface SolidVolumeOptions {
  readonly kind: 'sdf' | 'occupancy' | 'fog';
  /** In voxels, or Infinity: the half width of a distance band, and the depth over which fog thickens. */
  readonly band: number;
}

/** The depth of fog, in voxels, where the band is full. */
const FOG_DEPTH = 3;

/** A solid's voxels on any grid. */
export async function solidVolume(
  region: Region,
  grid: Grid,
  options: SolidVolumeOptions,
  task: Task,
): Promise<Volume> {
  const volume = await voxelsOf(region, grid, options, task);
  return region.geometry ? { ...volume, source: sourceOf(region.geometry) } : volume;
}

async function voxelsOf(region: Region, grid: Grid, { kind, band }: SolidVolumeOptions, task: Task): Promise<Volume> {
  if (kind === 'sdf') return signedVolume(region, grid, band, task);
  if (kind === 'occupancy' && region.thickness === 0) return occupancy(region, grid, task);
  const depth = kind === 'occupancy' ? 1 : Number.isFinite(band) ? band : FOG_DEPTH;
  const distances = await signedVolume(region, grid, depth, task);
  const density = (distance: number): number =>
    distance >= 0 ? 0 : kind === 'occupancy' ? 1 : Math.min(distance / Math.fround(distances.inside), 1);
  return { ...(await mapVolume(distances, density, task)), kind, inside: 1, band: Infinity };
}

async function occupancy(region: Region, grid: Grid, task: Task): Promise<Volume> {
  const local = gridInFrame(grid, region.frame);
  const sides = await region.sides(local, task.part(0, 0.9, 'classify'));
  region.reportLosses(local, sides, task);
  const { slots, masks } = sides;
  const tiles = { outside: 0, inside: 1 };
  const fill = (cell: number, brick: Float32Array): void => {
    const start = slots[cell] * MASK_BYTES;
    for (let voxel = 0; voxel < BRICK_VOXELS; voxel++) brick[voxel] = (masks[start + (voxel >> 3)] >> (voxel & 7)) & 1;
  };
  return { kind: 'occupancy', grid, band: Infinity, ...tiles, ...(await buildBricks(slots, tiles, fill, task)) };
}

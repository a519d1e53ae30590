import type { Task } from '../core/task.ts';
import type { Field } from '../summation/field.ts';
import { buildBricks, mapVolume } from './bricks.ts';
import type { Compute } from './compute.ts';
import { isSignedDistanceField } from './distance-field.ts';
import { gridInFrame } from './grid.ts';
import type { Rule } from './rule.ts';
import { MASK_BYTES } from './sides.ts';
import { levelRegion } from './solid/level-region.ts';
import type { Region } from './solid/region.ts';
import { signedVolume } from './solid/signed-volume.ts';
import { solidOf } from './solid/solid.ts';
import { BRICK_VOXELS, type Grid, type Volume } from './volume.ts';
import { isWindingField } from './winding-field.ts';

export interface ThresholdOptions {
  readonly kind: 'sdf' | 'occupancy' | 'fog';
  /** Which values of a winding number are inside. */
  readonly rule: Rule;
  /** Any other field is inside below this. */
  readonly level: number;
  /** In voxels, or Infinity: the half width of a distance band, and the depth over which fog thickens. */
  readonly band: number;
  /** Thinner parts come out this thick, on a grid that is wider by half of it. */
  readonly thickness: number;
}

/** The depth of fog, in voxels, where the band is full. */
const FOG_DEPTH = 3;

/** The solid that a field marks out. */
export async function threshold(
  field: Field,
  grid: Grid,
  options: ThresholdOptions,
  compute: Compute,
  task: Task,
): Promise<Volume> {
  const { kind, rule, level, band } = options;
  let { thickness } = options;
  let region: Region;
  if (isWindingField(field)) {
    region = solidOf(await field.surface(task.part(0, 0.05, 'prepare')), rule);
  } else if (isSignedDistanceField(field) && level === 0) {
    region = await field.solid(task.part(0, 0.05, 'prepare'));
    thickness = Math.max(thickness, field.thickness);
  } else {
    region = levelRegion(field, { rule, level }, compute);
  }
  const rest = task.part(0.05, 1);
  if (kind === 'sdf') return signedVolume(region, grid, band, thickness, rest);
  if (kind === 'occupancy' && thickness === 0) return occupancy(region, grid, rest);
  const depth = kind === 'occupancy' ? 1 : Number.isFinite(band) ? band : FOG_DEPTH;
  const distances = await signedVolume(region, grid, depth, thickness, rest);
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

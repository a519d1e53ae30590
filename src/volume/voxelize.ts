import type { Backend } from '../compute/backend.ts';
import { BRICK, cellCounts, cellIndex, INSIDE_TILE, type Bricks } from '../compute/cells.ts';
import type { Compute } from '../compute/compute.ts';
import type { Grid } from '../compute/grid.ts';
import type { Task } from '../core/task.ts';
import { enclose, isSparse } from '../field/enclose.ts';
import { quantities, type Field } from '../field/field.ts';
import { childrenOf, keepBlocks, pointsIn, radiusOf, TOP, topBlocks } from '../solid/blocks.ts';
import { allCells, sampleCells } from '../solid/bricks.ts';
import { unsignedVoxels } from '../solid/distance-band.ts';
import { checkDense } from '../solid/grid.ts';
import { mapVolume } from './map-volume.ts';
import { solidVolume } from './solid-volume.ts';
import type { Volume } from './volume.ts';

/** A field's own values at the voxels. Distances are kept within `band` voxels, which may be Infinity; all else is dense. */
export async function voxelize(
  field: Field,
  grid: Grid,
  { band }: { band: number },
  compute: Compute,
  task: Task,
): Promise<Volume> {
  const kind = field.quantity;
  if (field.solid && kind === 'sdf') {
    const options = { rule: 'nonzero', thickness: 0, voxelSize: grid.voxelSize } as const;
    const solid = await field.solid(options, task.part(0, 0.05, 'prepare'));
    return solidVolume(solid, grid, { kind, band }, task.part(0.05, 1));
  }
  if (field.target) {
    return {
      kind: 'udf',
      ...(await unsignedVoxels(
        field.target.mesh,
        { frame: field.target.frame, compute },
        grid,
        band,
        task.part(0, 1, 'distance'),
      )),
    };
  }
  if (quantities[kind].banded && band < Infinity && isSparse(field)) {
    const limit = band * grid.voxelSize;
    const bricks = await sampleBand(field, grid, limit, task.part(0, 1, 'field'));
    const clamped = (value: number): number => Math.min(Math.max(value, -limit), limit);
    return mapVolume({ kind, grid, ...bricks, band, outside: limit, inside: -limit }, clamped, task);
  }
  checkDense(grid);
  const bricks = await sampleField(field, grid, allCells(grid), 0, task.part(0, 1, 'field'), compute.backend);
  const dense = { kind, grid, ...bricks, band: Infinity };
  if (!quantities[kind].distance) return { ...dense, outside: 0, inside: 1 };
  const outside = bricks.values.reduce((most, value) => Math.max(most, Math.abs(value)), 0) + grid.voxelSize;
  return { ...dense, outside, inside: -outside };
}

function sampleField(
  field: Field,
  grid: Grid,
  cells: readonly number[],
  spare: number,
  task: Task,
  backend?: Backend,
): Promise<Bricks> {
  const sample = async (points: Float64Array, part: Task): Promise<Float32Array> =>
    (await field.sample(points, part, { coherent: true })).values;
  return sampleCells(grid, cells, Float64Array, sample, spare, task, backend);
}

/** Bricks for the cells in which the field may come within `limit` of zero, and tiles for the rest. */
async function sampleBand(field: Field, grid: Grid, limit: number, task: Task): Promise<Bricks> {
  let blocks = topBlocks(grid.size);
  let inside: number[] = [];
  for (let side = TOP; ; side /= 2) {
    const middle = (side - 1) / 2;
    const centres = pointsIn(grid, blocks, [middle, middle, middle], Float64Array);
    const { low, high } = await enclose(field, centres, radiusOf(grid, side), task.part(0.4 / side, 0.8 / side));
    inside = inside.concat(keepBlocks(blocks, (block) => high[block] < -limit));
    blocks = keepBlocks(blocks, (block) => !(high[block] < -limit || low[block] > limit));
    if (side === BRICK) break;
    [blocks, inside] = [childrenOf(blocks, side, grid.size), childrenOf(inside, side, grid.size)];
  }
  const bricks = await sampleField(field, grid, blocks, limit, task.part(0.1, 1));
  const cells = cellCounts(grid);
  for (let at = 0; at < inside.length; at += 3)
    bricks.slots[cellIndex(cells, inside[at] >> 3, inside[at + 1] >> 3, inside[at + 2] >> 3)] = INSIDE_TILE;
  return bricks;
}

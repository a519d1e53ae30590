import { cellCounts, INSIDE_TILE, OUTSIDE_TILE } from '../../compute/cells.ts';
import type { Meaning, Side, VoxelKernels } from '../../compute/voxel-kernels.ts';
import type { Task } from '../../core/task.ts';
import type { Volume } from '../volume.ts';
import { dilated } from './cell-mask.ts';
import { mapped, outsideFor, type SdfBuilder } from './sdf-builder.ts';
import { heightOver, isolevelOf } from './isolevel.ts';

export interface RedistanceOptions {
  readonly sides: readonly Side[];
  readonly values: Meaning;
  /** The cells to mend. Without it, all. */
  readonly cells?: Uint8Array;
}

export const BOTH_SIDES: readonly Side[] = [-1, 1];

/** The band that a volume gets when it becomes a distance volume. */
const DEFAULT_BAND = 3;

/** Makes a builder's values distances to its surface, through the whole of its band. The surface stays where it is. */
export async function redistance(
  builder: SdfBuilder,
  { sides, values: meaning, cells }: RedistanceOptions,
  task: Task,
  kernels: VoxelKernels,
): Promise<void> {
  const within = cells && dilated(cells, cellCounts(builder.grid), builder.outside / builder.grid.voxelSize + 1);
  await kernels.measure(
    builder.current(),
    { sides, meaning, cells, within },
    (cell, content) => builder.put(cell, content),
    task,
  );
}

/** The volume itself if it is a signed distance, and otherwise the distance to its natural surface. */
export async function asDistance(volume: Volume, task: Task, kernels: VoxelKernels): Promise<Volume> {
  // Clamped voxels are recognized by comparing them with `outside`, so that must be a float32 too.
  if (volume.kind === 'sdf')
    return { ...volume, outside: Math.fround(volume.outside), inside: Math.fround(volume.inside) };
  const isolevel = isolevelOf(volume);
  const outside = outsideFor(volume.grid, DEFAULT_BAND);
  // Scaled so that the tiles' value becomes the builder's, and slopes carry on from bricks into tiles.
  const scale = outside / (Math.abs(heightOver(isolevel, volume.outside)) || 1);
  const builder = mapped(volume, DEFAULT_BAND, outside, (value) => scale * heightOver(isolevel, value));
  volume.slots.forEach((slot, cell) => {
    if (slot >= 0) return;
    const value = slot === INSIDE_TILE ? volume.inside : volume.outside;
    builder.slots[cell] = heightOver(isolevel, value) < 0 ? INSIDE_TILE : OUTSIDE_TILE;
  });
  await redistance(builder, { sides: BOTH_SIDES, values: 'sign' }, task, kernels);
  return builder.finish();
}

import { cellCounts, INSIDE_TILE, OUTSIDE_TILE } from '../../compute/cells.ts';
import type { Meaning, Side, VoxelKernels } from '../../compute/voxel-kernels.ts';
import type { Task } from '../../core/task.ts';
import type { Volume } from '../volume.ts';
import { dilated } from './cell-mask.ts';
import { mapped, outsideFor, type Draft } from './draft.ts';
import { heightOver, surfaceOf } from './surface.ts';

export interface RedistanceOptions {
  readonly sides: readonly Side[];
  readonly values: Meaning;
  /** The cells to mend. Without it, all. */
  readonly cells?: Uint8Array;
}

export const BOTH_SIDES: readonly Side[] = [-1, 1];

/** The band that a volume gets when it becomes a distance volume. */
const DEFAULT_BAND = 3;

/** Makes a draft's values distances to its surface, through the whole of its band. The surface stays where it is. */
export async function redistance(
  draft: Draft,
  { sides, values: meaning, cells }: RedistanceOptions,
  task: Task,
  kernels: VoxelKernels,
): Promise<void> {
  const within = cells && dilated(cells, cellCounts(draft.grid), draft.outside / draft.grid.voxelSize + 1);
  await kernels.measure(
    draft.current(),
    { sides, meaning, cells, within },
    (cell, content) => draft.put(cell, content),
    task,
  );
}

/** The volume itself if it is a signed distance, and otherwise the distance to its natural surface. */
export async function asDistance(volume: Volume, task: Task, kernels: VoxelKernels): Promise<Volume> {
  // Clamped voxels are recognized by comparing them with `outside`, so that must be a float32 too.
  if (volume.kind === 'sdf')
    return { ...volume, outside: Math.fround(volume.outside), inside: Math.fround(volume.inside) };
  const surface = surfaceOf(volume);
  const outside = outsideFor(volume.grid, DEFAULT_BAND);
  // Scaled so that the tiles' value becomes the draft's, and slopes carry on from bricks into tiles.
  const scale = outside / (Math.abs(heightOver(surface, volume.outside)) || 1);
  const draft = mapped(volume, DEFAULT_BAND, outside, (value) => scale * heightOver(surface, value));
  volume.slots.forEach((slot, cell) => {
    if (slot >= 0) return;
    const value = slot === INSIDE_TILE ? volume.inside : volume.outside;
    draft.slots[cell] = heightOver(surface, value) < 0 ? INSIDE_TILE : OUTSIDE_TILE;
  });
  await redistance(draft, { sides: BOTH_SIDES, values: 'sign' }, task, kernels);
  return draft.finish();
}

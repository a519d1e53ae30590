import { BRICK_VOXELS, cellCounts, INSIDE_TILE, OUTSIDE_TILE } from '../../compute/cells.ts';
import type { TakeCell, VoxelKernels } from '../../compute/voxel-kernels.ts';
import type { Task } from '../../core/task.ts';
import type { Volume } from '../volume.ts';
import { dilated } from './cell-mask.ts';
import { mapped, outsideFor, type Draft } from './draft.ts';
import { heightOver, surfaceOf } from './surface.ts';
import type { Meaning, Side } from './surface-points.ts';
import { Wavefront } from './wavefront.ts';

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
  kernels?: VoxelKernels,
): Promise<void> {
  const { grid, outside } = draft;
  const reach = outside / grid.voxelSize;
  const within = cells && dilated(cells, cellCounts(grid), reach + 1);
  if (kernels) {
    const take: TakeCell = (cell, content) => draft.put(cell, content);
    return kernels.measure(draft.current(), { sides, meaning, cells, within }, take, task);
  }
  const fronts: Wavefront[] = [];
  for (const [index, side] of sides.entries()) {
    const front = new Wavefront(draft, { side, reach, meaning, within });
    fronts.push(await front.run(task.part(index / sides.length, (index + 1) / sides.length)));
  }

  const distances = new Float32Array(BRICK_VOXELS);
  for (const [index, side] of sides.entries()) {
    for (let cell = 0; cell < draft.slots.length; cell++) {
      if (cells && !cells[cell]) continue;
      if (draft.slots[cell] < 0 && !fronts[index].reached(cell)) continue;
      fronts[index].read(cell, distances);
      const start = draft.open(cell);
      merge(draft.values, start, distances, side, grid.voxelSize, outside, meaning);
      draft.settle(cell);
      if (cell % 256 === 0) await task.pause();
    }
  }
}

function merge(
  values: Float32Array,
  start: number,
  distances: Float32Array,
  side: Side,
  voxelSize: number,
  outside: number,
  meaning: Meaning,
): void {
  const inward = side < 0;
  const keepKnown = meaning === 'exact';
  const keepLarger = meaning === 'bound';
  // No voxel may come to lie on the surface, where it would lose its side.
  const least = 1e-6 * voxelSize;
  for (let n = 0; n < BRICK_VOXELS; n++) {
    const value = values[start + n];
    if (value < 0 !== inward || (keepKnown && side * value < outside)) continue;
    const distance = Math.max(distances[n] * voxelSize, keepLarger ? side * value : least);
    values[start + n] = side * Math.min(distance, outside);
  }
}

/** The volume itself if it is a signed distance, and otherwise the distance to its natural surface. */
export async function asDistance(volume: Volume, task: Task, kernels?: VoxelKernels): Promise<Volume> {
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

// See assembly/channels/relief.ts.
import { BRICK_VOXELS } from '../../compute/cells.ts';
import type { Relief } from '../../compute/channel-kernels.ts';
import type { Task } from '../../core/task.ts';
import { withArena, type Arena } from '../heap.ts';
import type { Workshop } from './workshop.ts';

/** Bricks that pass through the heap at a time. They stay in the processor's cache. */
const STAGED = 128;
const CODE_BYTES = 2 * BRICK_VOXELS;

/** Lends `work` the address of the relief's record. */
export function withRelief<Result>(
  shop: Workshop,
  relief: Relief,
  task: Task,
  work: (record: number) => Promise<Result>,
): Promise<Result> {
  return shop.reliefs.use(relief, (arena) => encode(shop, arena, relief, task), work);
}

function encode({ kernels }: Workshop, kept: Arena, relief: Relief, task: Task): Promise<number> {
  const { grid, values, level, within, band } = relief;
  const bricks = values.length / BRICK_VOXELS;
  const first = kept.allocate(CODE_BYTES * (bricks + 2) + 16) + 2 * CODE_BYTES + 16;
  const sign = within === 'below' ? 1 : -1;
  const meaning = {
    sign,
    absolute: Number(within === 'beyond'),
    level: sign * level,
    outside: relief.outside,
    voxelSize: band === undefined ? 0 : grid.voxelSize,
    // A band of one voxel clamps what lies beyond it to one voxel, too.
    reach: Math.min(grid.voxelSize, 0.999 * Math.abs(relief.outside - level)),
  };
  return withArena(kept.heap, async (arena) => {
    const staged = kept.heap.f32(arena.allocate(4 * BRICK_VOXELS * STAGED), BRICK_VOXELS * STAGED);
    const convert = (brick: number, count: number): number =>
      kernels.call('encodeBricks', { ...meaning, values: staged.byteOffset, count, codes: first + CODE_BYTES * brick });
    staged.fill(relief.inside, 0, BRICK_VOXELS).fill(relief.outside, BRICK_VOXELS, 2 * BRICK_VOXELS);
    convert(-2, 2);
    for (let brick = 0; brick < bricks; brick += STAGED) {
      staged.set(values.subarray(brick * BRICK_VOXELS, (brick + STAGED) * BRICK_VOXELS));
      convert(brick, Math.min(STAGED, bricks - brick));
      await task.pause();
    }
    return kept.copy(Uint32Array.of(kept.copy(relief.slots), first, ...grid.size, Number(band !== undefined)));
  });
}

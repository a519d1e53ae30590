import { BRICK_VOXELS } from '../../compute/cells.ts';
import type { TakeCell } from '../../compute/voxel-kernels.ts';
import type { Task } from '../../core/task.ts';
import type { Arena } from '../heap.ts';
import { BRICK_BYTES } from './stored.ts';

export const CHUNK_CELLS = 64;
/** The chunks whose new bricks are in the heap at a time, for each thread: 8 MiB at most. */
const CHUNKS_PER_THREAD = 64;
const UNCHANGED = -3;

/**
 * Runs a kernel that makes 64 cells in each chunk, a batch at a time, and hands the cells on in order. For each, it writes
 * two words to `results`: the cell's index or −1, and its tile, 0 for a brick in `output`, or `UNCHANGED`.
 */
export async function inBatches(
  arena: Arena,
  threads: number,
  chunks: number,
  run: (count: number, batch: { first: number; results: number; output: number }, task: Task) => Promise<void>,
  take: TakeCell,
  task: Task,
): Promise<void> {
  const { heap } = arena;
  const most = Math.min(CHUNKS_PER_THREAD * threads, chunks);
  const results = arena.allocate(8 * CHUNK_CELLS * most);
  const output = arena.allocate(BRICK_BYTES * CHUNK_CELLS * most);
  for (let first = 0; first < chunks; first += most) {
    const count = Math.min(most, chunks - first);
    await run(count, { first, results, output }, task.part(first / chunks, (first + count) / chunks));
    const pairs = heap.i32(results, 2 * CHUNK_CELLS * count);
    for (let n = 0; n < CHUNK_CELLS * count; n++) {
      const cell = pairs[2 * n];
      const slot = pairs[2 * n + 1];
      if (cell >= 0 && slot !== UNCHANGED)
        take(cell, slot < 0 ? slot : heap.f32(output + n * BRICK_BYTES, BRICK_VOXELS));
    }
    task.progress((first + count) / chunks);
  }
}

import type { Task } from '../../core/task.ts';
import { withArena, type Heap } from '../heap.ts';

const BATCH = 1 << 18;
const PACKET = 8;

/** One value for each point. Points go through the heap a batch at a time, so that it stays small and in cache. */
export function mapPoints(
  heap: Heap,
  points: Float32Array,
  task: Task,
  work: (input: number, count: number, output: number, task: Task) => Promise<void>,
): Promise<Float32Array> {
  return withArena(heap, async (arena) => {
    const values = new Float32Array(points.length / 3);
    const room = Math.min(values.length, BATCH);
    // Kernels read and write whole packets. The last point fills the last one.
    const input = arena.allocate(12 * (room + PACKET));
    const output = arena.allocate(4 * (room + PACKET));
    for (let first = 0; first < values.length; first += BATCH) {
      const count = Math.min(BATCH, values.length - first);
      const batch = heap.f32(input, 3 * (count + PACKET));
      batch.set(points.subarray(3 * first, 3 * (first + count)));
      for (let spare = 3 * count; spare < batch.length; spare++) batch[spare] = batch[spare - 3];
      await work(input, count, output, task.part(first / values.length, (first + count) / values.length));
      values.set(heap.f32(output, count), first);
    }
    return values;
  });
}

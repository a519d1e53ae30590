import type { Task } from '../../core/task.ts';
import { withArena, type Heap } from '../heap.ts';

const BATCH = 1 << 18;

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
    const input = arena.allocate(12 * room);
    // Kernels write whole packets.
    const output = arena.allocate(4 * (room + 8));
    for (let first = 0; first < values.length; first += BATCH) {
      const count = Math.min(BATCH, values.length - first);
      heap.f32(input, 3 * count).set(points.subarray(3 * first, 3 * (first + count)));
      await work(input, count, output, task.part(first / values.length, (first + count) / values.length));
      values.set(heap.f32(output, count), first);
    }
    return values;
  });
}

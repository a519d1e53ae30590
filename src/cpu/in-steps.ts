import type { Task } from '../core/task.ts';

/** V8 optimizes a function only between its calls, so a long loop on one thread goes in steps, from `first` to before `count`. */
export async function inSteps(
  total: number,
  task: Task,
  work: (range: Record<'first' | 'count', number>) => unknown,
): Promise<void> {
  for (let first = 0, step = 512; first < total; first += step, step = Math.min(2 * step, 16_384)) {
    await work({ first, count: Math.min(first + step, total) });
    await task.pause();
  }
}

import type { Task } from '../core/task.ts';

/** Runs `work` over 0..count in ranges of `size`, and pauses between them. */
export async function inChunks(
  count: number,
  size: number,
  task: Task,
  work: (from: number, to: number) => void,
): Promise<void> {
  for (let from = 0; from < count; from += size) {
    work(from, Math.min(count, from + size));
    await task.pause();
  }
}

/** Items of a plain pass over an array that take a few milliseconds. */
export const LIGHT = 3 << 16;
/** Items that take a few milliseconds when each searches a tree. */
export const HEAVY = 1 << 11;

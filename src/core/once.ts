import type { Task } from './task.ts';

/** Keeps what `make` gives. After a failure or a cancel, the next call tries again. */
export function once<Made>(make: (task: Task) => Promise<Made>): (task: Task) => Promise<Made> {
  let kept: { made: Made } | undefined;
  return async (task) => (kept ??= { made: await make(task) }).made;
}

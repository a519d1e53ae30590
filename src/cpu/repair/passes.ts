import type { Task } from '../../core/task.ts';
import { withArena, type Arena } from '../heap.ts';
import { inSteps } from '../in-steps.ts';
import type { Arguments, Kernels, Pool } from '../pool.ts';

type Name = Parameters<Kernels<'repair'>['call']>[0];

/** Items in a chunk of a kernel that runs on all threads, as in assembly/repair/mesh.ts. */
export const CHUNK = 2048;

export interface Passes {
  readonly arena: Arena;
  /** The task without its progress, which the steps of repair report themselves. */
  readonly silent: Task;
  /** Calls a function over 0..total in order, on this thread. Each call gets the `count` that the last returned. */
  readonly inOrder: <N extends Name>(
    name: N,
    total: number,
    values: Omit<Arguments<'repair', N>, 'from' | 'to' | 'count'>,
  ) => Promise<number>;
  readonly onThreads: <N extends Name>(name: N, chunks: number, values: Arguments<'repair', N>) => Promise<void>;
}

export async function withPasses<Result>(
  pool: Pool,
  task: Task,
  work: (passes: Passes) => Promise<Result>,
): Promise<Result> {
  const kernels = await pool.kernels('repair');
  const silent = { ...task, progress: (): void => {} };
  return withArena(pool.heap, (arena) =>
    work({
      arena,
      silent,
      async inOrder(name, total, values) {
        const range = { ...values, from: 0, to: 0, count: 0 };
        await inSteps(total, task, (step) => {
          range.from = step.first;
          range.to = step.count;
          range.count = kernels.call(name, range as never);
        });
        return range.count;
      },
      onThreads: (name, chunks, values) => kernels.run(name, chunks, values, silent),
    }),
  );
}

export function bytesOf({ buffer, byteOffset, length }: Int8Array): Uint8Array {
  return new Uint8Array(buffer, byteOffset, length);
}

import type { Task } from '../../core/task.ts';
import type { Arena } from '../heap.ts';

/** Runs a kernel that finds records (see assembly/mesh/records.ts), and returns their words, still in the heap. */
export async function collectRecords(
  arena: Arena,
  { chunks, recordWords }: { chunks: number; recordWords: number },
  run: (places: { ranges: number; output: number }, task: Task) => Promise<void>,
  task: Task,
): Promise<Int32Array> {
  const address = arena.zeros(4 * (chunks + 1));
  await run({ ranges: address, output: 0 }, task.part(0, 0.7));
  const ranges = arena.heap.u32(address, chunks + 1);
  let total = 0;
  for (let chunk = 0; chunk <= chunks; chunk++) {
    const count = ranges[chunk];
    ranges[chunk] = total;
    total += count;
  }
  const output = arena.allocate(4 * recordWords * total);
  if (total > 0) await run({ ranges: address, output }, task.part(0.7, 1));
  return arena.heap.i32(output, recordWords * total);
}

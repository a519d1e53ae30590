import type { Task } from '../../core/task.ts';
import type { Arena } from '../heap.ts';

const PAGE_WORDS = 512;
const HEAD_WORDS = 4;
/** Pages that are never written cost no memory. */
const MOST_PAGES = 16_384;

/** Runs a kernel that finds records (see assembly/mesh/records.ts), and returns their words, still in the heap. */
export async function collectRecords(
  arena: Arena,
  { chunks, recordWords, pageCount = MOST_PAGES }: { chunks: number; recordWords: number; pageCount?: number },
  run: (places: { ranges: number; output: number }, task: Task) => Promise<void>,
  task: Task,
): Promise<Int32Array> {
  const { heap } = arena;
  const book = heap.u32(arena.zeros(4 * (chunks + 5)), chunks + 5);
  const ranges = book.subarray(4);
  const pages = heap.i32(arena.allocate(4 * PAGE_WORDS * pageCount), PAGE_WORDS * pageCount);
  book.set([pages.byteOffset, pageCount]);
  await run({ ranges: ranges.byteOffset, output: 0 }, task.part(0, 0.9));
  let total = 0;
  for (let chunk = 0; chunk <= chunks; chunk++) {
    const count = ranges[chunk];
    ranges[chunk] = total;
    total += count;
  }
  const output = heap.i32(arena.allocate(4 * recordWords * total), recordWords * total);
  const used = book[2];
  if (used > pageCount) await run({ ranges: ranges.byteOffset, output: output.byteOffset }, task.part(0.9, 1));
  const perPage = Math.floor((PAGE_WORDS - HEAD_WORDS) / recordWords);
  for (let at = 0; used <= pageCount && at < PAGE_WORDS * used; at += PAGE_WORDS) {
    const chunk = pages[at];
    const first = ranges[chunk] + pages[at + 1];
    const words = recordWords * Math.min(ranges[chunk + 1] - first, perPage);
    output.set(pages.subarray(at + HEAD_WORDS, at + HEAD_WORDS + words), recordWords * first);
  }
  arena.release(pages.byteOffset);
  return output;
}

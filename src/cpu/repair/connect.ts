import type { Changes, Linked, RepairKernels, Triangles, Welding } from '../../compute/repair-kernels.ts';
import type { Task } from '../../core/task.ts';
import type { Pool } from '../pool.ts';
import { bytesOf, CHUNK, withPasses } from './passes.ts';

/** For a hash table of at least this many slots. */
function maskFor(slots: number): number {
  return 2 ** Math.ceil(Math.log2(slots + 2)) - 1;
}

export function weld(pool: Pool, positions: Float64Array, task: Task): Promise<Welding> {
  return withPasses(pool, task, async ({ arena, inOrder }) => {
    const points = positions.length / 3;
    const mask = maskFor(1.5 * points);
    const first = arena.allocate(4 * points);
    const slots = arena.zeros(4 * (mask + 1));
    const repeats = await inOrder('weldPoints', points, { positions: arena.copy(positions), slots, mask, first });
    return { first: pool.heap.u32(first, points).slice(), repeats };
  });
}

export function link(
  pool: Pool,
  given: Uint32Array,
  { target, marked, tally }: Changes,
  task: Task,
): ReturnType<RepairKernels['link']> {
  return withPasses(pool, task, async ({ arena, inOrder }) => {
    const words = (address: number, length: number): Uint32Array => pool.heap.u32(address, length).slice();
    const before = given.length / 3;
    const triangles = arena.copy(given);
    // Each list is read before the next is written, so they share their room.
    const [list, rings] = [arena.allocate(12 * before), arena.allocate(12 * before)];
    const [copies, votes] = tally
      ? [arena.copy(tally.copies), arena.copy(bytesOf(tally.votes))]
      : [0, 1].map(() => arena.allocate(before));
    if (tally?.sources) pool.heap.u32(list, before).set(tally.sources);
    const faces = await inOrder('keepFaces', before, {
      triangles,
      target: target ? arena.copy(target) : 0,
      marked: marked ? arena.copy(marked) : 0,
      traced: tally?.sources ? 1 : 0,
      sources: list,
      copies,
      votes,
      dropped: rings,
    });
    const dropped = words(rings, before - faces);
    const kept =
      tally && faces < before
        ? {
            sources: words(list, faces),
            copies: pool.heap.u8(copies, faces).slice(),
            votes: pool.heap.i8(votes, faces).slice(),
          }
        : undefined;
    const sides = 3 * faces;
    const mask = maskFor(sides / 2);
    await inOrder('linkSides', sides, { triangles, rings, heads: arena.zeros(4 * (mask + 1)), mask, chain: list });
    const irregular = words(list, await inOrder('listIrregular', sides, { triangles, rings, list }));
    return {
      triangles: target || faces < before ? words(triangles, sides) : given,
      rings: pool.heap.i32(rings, sides).slice(),
      irregular,
      open: words(list, await inOrder('listOpen', irregular.length, { rings, list })),
      kept,
      dropped,
    };
  });
}

export function findCopies(pool: Pool, { triangles, rings }: Linked, task: Task): Promise<Uint32Array> {
  return withPasses(pool, task, async ({ arena, inOrder }) => {
    const faces = triangles.length / 3;
    const values = { triangles: arena.copy(triangles), rings: arena.copy(rings), spare: arena.zeros(faces) };
    const list = arena.allocate(8 * faces);
    return pool.heap.u32(list, await inOrder('markCopies', faces, { ...values, list })).slice();
  });
}

export function findDegenerates(pool: Pool, { positions, triangles }: Triangles, task: Task): Promise<Uint8Array> {
  return withPasses(pool, task, async ({ arena, onThreads }) => {
    const faces = triangles.length / 3;
    const at = {
      faces,
      positions: arena.copy(positions),
      triangles: arena.copy(triangles),
      marks: arena.allocate(faces),
    };
    await onThreads('markDegenerates', Math.ceil(faces / CHUNK), at);
    return pool.heap.u8(at.marks, faces).slice();
  });
}

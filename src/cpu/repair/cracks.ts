import type { LinkedMesh, RepairKernels } from '../../compute/repair-kernels.ts';
import type { Task } from '../../core/task.ts';
import type { Pool } from '../pool.ts';
import { CHUNK, withPasses, type Passes } from './passes.ts';

const LEAF_ITEMS = 10;
const CHUNK_LEAVES = 64;
/** Sizes in bytes, as in assembly/repair. A stop is as large as a pair. */
const RECORD = 48;
const PAIR = 16;
const ENTRY = 16;
const SCRATCH = 512;

type OpenEdges = Record<
  'edges' | 'patience' | 'positions' | 'triangles' | 'open' | 'points' | 'firstEnds' | 'nextEnds' | 'origin',
  number
>;

async function placeOpenEdges({ arena, inOrder }: Passes, mesh: LinkedMesh): Promise<OpenEdges> {
  const edges = mesh.open.length;
  // The median of three points, so that one stray face does not set it.
  const points = [0, edges >> 1, edges - 1].map((edge) => mesh.triangles[mesh.open[edge]]);
  const origin = Float64Array.of(0, 1, 2).map(
    (axis) => points.map((point) => mesh.positions[3 * point + axis]).sort((a, b) => a - b)[1],
  );
  const at = {
    edges,
    origin: arena.copy(origin),
    // How many candidates one edge may try, so that a tangle of huge loose faces does not take quadratic time.
    patience: Math.max(200, Math.floor(5e7 / edges)),
    positions: arena.copy(mesh.positions),
    triangles: arena.copy(mesh.triangles),
    open: arena.copy(mesh.open),
    points: arena.allocate(8 * edges),
    firstEnds: arena.zeros((4 * mesh.positions.length) / 3),
    nextEnds: arena.allocate(8 * edges),
  };
  await inOrder('listEnds', 2 * edges, at);
  return at;
}

/** Orders the entries, and bounds the records that `describe` then writes for them. */
async function buildTree(
  pool: Pool,
  { arena, inOrder, silent }: Passes,
  entries: number,
  items: number,
  describe: (records: number) => Promise<unknown>,
): Promise<Record<'records' | 'items' | 'leaves' | 'nodes', number>> {
  const kernels = await pool.kernels('mesh');
  const leaves = 2 ** Math.max(0, Math.ceil(Math.log2(items / LEAF_ITEMS)));
  // The top goes a level at a time, until the subtrees are small enough to be chunks.
  for (let first = 1, levels = 1; first < leaves; first <<= levels) {
    if (first >= items / CHUNK) levels = Math.log2(leaves / first);
    await kernels.run('splitNodes', first, { first, levels, entries, count: items }, silent);
  }
  const tree = { items, leaves, records: arena.allocate(RECORD * items), nodes: arena.allocate(4 * RECORD * leaves) };
  await describe(tree.records);
  arena.release(entries);
  await inOrder('boundLeaves', leaves, tree);
  await inOrder('boundParents', leaves - 1, tree);
  return tree;
}

/** Runs a search that appends to a list. Where it finds more than was `expected`, it runs again with room for all. */
async function collect(
  { arena }: Passes,
  expected: number,
  search: (into: Record<'list' | 'room' | 'found', number>) => Promise<void>,
): Promise<{ list: number; count: number }> {
  let [list, room, count] = [0, -1, expected];
  while (count > room) {
    if (list) arena.release(list);
    room = count;
    list = arena.allocate(PAIR * room);
    const found = arena.zeros(4);
    await search({ list, room, found });
    count = arena.heap.u32(found, 1)[0];
  }
  return { list, count };
}

export function closeCracks(pool: Pool, mesh: LinkedMesh, task: Task): ReturnType<RepairKernels['closeCracks']> {
  return withPasses(pool, task, async (passes) => {
    const { arena, inOrder, onThreads } = passes;
    const { heap } = pool;
    const at = await placeOpenEdges(passes, mesh);
    const { edges } = at;
    const entries = arena.allocate(ENTRY * edges);
    await inOrder('placeMiddles', edges, { ...at, entries });
    const tree = await buildTree(pool, passes, entries, edges, (records) =>
      onThreads('describeEdges', Math.ceil(edges / CHUNK), { ...at, entries, records }),
    );
    const chunkSize = Math.min(CHUNK_LEAVES, tree.leaves);
    const scratch = arena.allocate(SCRATCH * pool.threads);
    // A crack has one pair for two edges.
    const { list: pairs, count } = await collect(passes, edges, (into) =>
      onThreads('matchEdges', tree.leaves / chunkSize, { ...at, ...tree, ...into, chunkSize, scratch }),
    );
    if (count === 0) return undefined;
    arena.release(tree.records);
    arena.release(tree.nodes);

    const total = mesh.positions.length / 3;
    const best = arena.allocate(4 * edges);
    heap.f32(best, edges).fill(Infinity);
    const [parents, target, nextMembers] = [0, 1, 2].map(() => arena.zeros(4 * total));
    const moved = arena.copy(mesh.positions);
    await inOrder('rateBanks', count, { pairs, best });
    await inOrder('joinBanks', count, { ...at, pairs, best, parents });
    await inOrder('listMembers', total, { total, parents, target, nextMembers });
    await onThreads('meetPoints', Math.ceil(total / CHUNK), { ...at, total, target, nextMembers, moved });
    return { positions: heap.f64(moved, 3 * total).slice(), target: heap.u32(target, total).slice() };
  });
}

export function findStops(pool: Pool, mesh: LinkedMesh, task: Task): Promise<Map<number, number[]>> {
  return withPasses(pool, task, async (passes) => {
    const at = await placeOpenEdges(passes, mesh);
    const { edges } = at;
    const entries = passes.arena.allocate(2 * ENTRY * edges);
    const items = await passes.inOrder('placePoints', 2 * edges, { ...at, entries });
    const tree = await buildTree(pool, passes, entries, items, (records) =>
      passes.inOrder('describePoints', items, { ...at, entries, records }),
    );
    const { list, count } = await collect(passes, 2 * edges, (into) =>
      passes.onThreads('findStops', Math.ceil(edges / CHUNK), { ...at, ...tree, ...into }),
    );

    // Threads append in no order.
    const [words, places] = [pool.heap.u32(list, 4 * count), pool.heap.f64(list, 2 * count)];
    const order = Array.from({ length: count }, (_, stop) => stop).sort(
      (a, b) =>
        words[4 * a] - words[4 * b] || places[2 * a + 1] - places[2 * b + 1] || words[4 * a + 1] - words[4 * b + 1],
    );
    const stops = new Map<number, number[]>();
    for (const stop of order) {
      const [side, point] = [words[4 * stop], words[4 * stop + 1]];
      if (!stops.get(side)?.push(point)) stops.set(side, [point]);
    }
    return stops;
  });
}

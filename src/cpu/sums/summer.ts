import type { Kernel, Sources, Sums, SumSettings } from '../../compute/backend.ts';
import type { Task } from '../../core/task.ts';
import { withArena } from '../heap.ts';
import type { Pool } from '../pool.ts';
import { Residents } from '../residents.ts';
import { exportFor, CALL_BYTES, readCounts, SCRATCH_BYTES, writeCall } from './call.ts';
import { placeSources, type PlacedSources } from './placed-sources.ts';

/** The queries that each method takes together. */
const TOGETHER = { exact: 16, 'barnes-hut': 64, stochastic: 32 };
/** Queries go through shared memory this many at a time. */
const SLAB_QUERIES = 1 << 18;
/** Under a millisecond's work. */
const CHUNK_EVALUATIONS = 200_000;

/** The CPU back end's sums, and what they keep in shared memory. */
export class Summer {
  private readonly pool: Pool;
  /** By method and order. */
  private readonly residents = new Map<string, Residents<Sources, PlacedSources>>();

  constructor(pool: Pool) {
    this.pool = pool;
  }

  sum(sources: Sources, kernel: Kernel, settings: SumSettings, queries: Float32Array, task: Task): Promise<Sums> {
    const name = exportFor(sources, kernel);
    const variant = settings.method === 'exact' ? 'exact' : `${settings.method} ${settings.order}`;
    const residents = this.residents.get(variant) ?? new Residents<Sources, PlacedSources>(this.pool.heap);
    this.residents.set(variant, residents);
    return residents.use(
      sources,
      (arena) => placeSources(arena, sources, settings, task),
      (placed) => this.run(name, placed, kernel, settings, queries, task),
    );
  }

  release(sources: Sources): void {
    for (const residents of this.residents.values()) residents.release(sources);
  }

  private async run(
    name: ReturnType<typeof exportFor>,
    placed: PlacedSources,
    kernel: Kernel,
    settings: SumSettings,
    queries: Float32Array,
    task: Task,
  ): Promise<Sums> {
    const kernels = await this.pool.kernels('sums');
    const { heap, threads } = this.pool;
    const count = queries.length / 3;
    const values = new Float32Array(count);
    const errors = settings.method === 'stochastic' && settings.paths > 1 ? new Float32Array(count) : undefined;
    return withArena(heap, async (arena) => {
      const room = Math.min(count, SLAB_QUERIES);
      const call = arena.allocate(CALL_BYTES);
      const memory = {
        queries: arena.allocate(12 * room),
        values: arena.allocate(4 * room),
        errors: errors ? arena.allocate(4 * room) : 0,
        scratch: arena.zeros(threads * SCRATCH_BYTES),
        chunkQueries: chunkQueries(placed, settings),
      };
      for (let first = 0; first < count; first += SLAB_QUERIES) {
        const queryCount = Math.min(count - first, SLAB_QUERIES);
        heap.f32(memory.queries, 3 * queryCount).set(queries.subarray(3 * first, 3 * (first + queryCount)));
        writeCall(heap, call, placed, kernel, settings, { ...memory, queryCount, queriesBefore: first });
        const chunks = Math.ceil(queryCount / memory.chunkQueries);
        await kernels.run(name, chunks, { call }, task.part(first / count, (first + queryCount) / count));
        values.set(heap.f32(memory.values, queryCount), first);
        errors?.set(heap.f32(memory.errors, queryCount), first);
      }
      return { values, errors, ...readCounts(heap, memory.scratch, threads) };
    });
  }
}

/** Whole packets, so that a result does not depend on it. */
function chunkQueries({ sourceCount }: PlacedSources, { method, beta, paths }: SumSettings): number {
  const evaluations = {
    exact: sourceCount,
    'barnes-hut': Math.min(200 * beta * beta, sourceCount),
    stochastic: 1000 * paths,
  }[method];
  return TOGETHER[method] * Math.min(Math.ceil(CHUNK_EVALUATIONS / (TOGETHER[method] * evaluations)), 64);
}

import type { Backend } from '../compute/backend.ts';
import { CPU_FEED } from '../compute/feed.ts';
import type { Pool } from './pool.ts';
import type { Summer } from './sums/summer.ts';

/** The back end on WebAssembly SIMD and threads. Its memory is the pool's, which stays the caller's to dispose. */
export function createCpuBackend(pool: Pool, mesh: Pick<Backend, 'nearest' | 'release'>): Backend {
  let summer: Summer | undefined;
  return {
    name: 'cpu',
    device: `${pool.threads} ${pool.threads === 1 ? 'thread' : 'threads'}`,
    feed: CPU_FEED,
    async sum(sources, kernel, settings, queries, task) {
      // Many bakes need no sum at all, and so never load this code.
      const { Summer } = await import('./sums/summer.ts');
      summer ??= new Summer(pool);
      return summer.sum(sources, kernel, settings, queries, task);
    },
    nearest: (triangles, queries, reach, task) => mesh.nearest(triangles, queries, reach, task),
    release(sources) {
      summer?.release(sources);
      mesh.release(sources);
    },
    dispose() {},
  };
}

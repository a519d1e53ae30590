import type { PackingKernels } from '../../compute/packing-kernels.ts';
import type { Pool } from '../pool.ts';

export function createPackingKernels(pool: Pool): PackingKernels {
  return {
    packNode: async (...values) => (await import('./node.ts')).packNode(pool, ...values),
    packBlocks: async (...values) => (await import('./leaves.ts')).packBlocks(pool, ...values),
    packValues: async (...values) => (await import('./leaves.ts')).packValues(pool, ...values),
  };
}

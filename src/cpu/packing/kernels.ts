import type { PackingKernels } from '../../compute/packing-kernels.ts';
import type { Pool } from '../pool.ts';

export function createPackingKernels(pool: Pool): PackingKernels {
  // They are called for every node of a file, so they are loaded once.
  let loading: Promise<typeof import('./steps.ts')> | undefined;
  const steps = (): NonNullable<typeof loading> => (loading ??= import('./steps.ts'));
  return {
    packNode: async (...values) => (await steps()).packNode(pool, ...values),
    packBlocks: async (...values) => (await steps()).packBlocks(pool, ...values),
    packValues: async (...values) => (await steps()).packValues(pool, ...values),
  };
}

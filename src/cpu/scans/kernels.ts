import type { ScanKernels } from '../../compute/scan-kernels.ts';
import type { Pool } from '../pool.ts';

/** A job without a cloud loads none of this code. */
export function createScanKernels(pool: Pool): ScanKernels {
  const points = (): Promise<typeof import('./points.ts')> => import('./points.ts');
  return {
    sort: async (...values) => (await points()).sort(pool, ...values),
    neighbourhoods: async (...values) => (await points()).neighbourhoods(pool, ...values),
    cells: async (...values) => (await points()).cells(pool, ...values),
    agreements: async (...values) => (await points()).agreements(pool, ...values),
    cast: async (...values) => (await points()).cast(pool, ...values),
    trace: async (...values) => (await import('./trace.ts')).trace(pool, ...values),
  };
}

import type { PackingKernels } from '../../compute/packing-kernels.ts';
import { Pool } from '../pool.ts';

export function createPackingKernels(_pool: Pool): PackingKernels {
  return {};
}

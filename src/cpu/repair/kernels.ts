import type { RepairKernels } from '../../compute/repair-kernels.ts';
import { Pool } from '../pool.ts';

export function createRepairKernels(_pool: Pool): RepairKernels {
  return {};
}

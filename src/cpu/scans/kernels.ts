import type { ScanKernels } from '../../compute/scan-kernels.ts';
import { Pool } from '../pool.ts';

export function createScanKernels(_pool: Pool): ScanKernels {
  return {};
}

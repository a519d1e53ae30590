import type { RepairKernels } from '../../compute/repair-kernels.ts';
import type { Pool } from '../pool.ts';
import { findCopies, link, weld } from './connect.ts';
import { findBlades, findBorders, findPatches } from './patches.ts';

export function createRepairKernels(pool: Pool): RepairKernels {
  return {
    weld: (...values) => weld(pool, ...values),
    link: (...values) => link(pool, ...values),
    findCopies: (...values) => findCopies(pool, ...values),
    findPatches: (...values) => findPatches(pool, ...values),
    findBorders: (...values) => findBorders(pool, ...values),
    findBlades: (...values) => findBlades(pool, ...values),
    closeCracks: async (...values) => (await import('./cracks.ts')).closeCracks(pool, ...values),
  };
}

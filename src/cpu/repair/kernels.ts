import type { RepairKernels } from '../../compute/repair-kernels.ts';
import type { Pool } from '../pool.ts';
import { findCopies, findDegenerates, link, weld } from './connect.ts';
import { findBlades, findPatches, traceOutlines } from './patches.ts';

export function createRepairKernels(pool: Pool): RepairKernels {
  return {
    weld: (...values) => weld(pool, ...values),
    link: (...values) => link(pool, ...values),
    findCopies: (...values) => findCopies(pool, ...values),
    findPatches: (...values) => findPatches(pool, ...values),
    traceOutlines: (...values) => traceOutlines(pool, ...values),
    findDegenerates: (...values) => findDegenerates(pool, ...values),
    findBlades: (...values) => findBlades(pool, ...values),
    closeCracks: async (...values) => (await import('./cracks.ts')).closeCracks(pool, ...values),
    findStops: async (...values) => (await import('./cracks.ts')).findStops(pool, ...values),
    firstHits: async (...values) => (await import('./rays.ts')).firstHits(pool, ...values),
    withRays: async (...values) => (await import('./rays.ts')).withRays(pool, ...values),
  };
}

import type { RepairKernels } from '../../compute/repair-kernels.ts';
import type { Pool } from '../pool.ts';
import { findCopies, findDegenerates, link, weld } from './connect.ts';
import { boundsOf, toLocal } from './frame.ts';
import { findPatches, traceOutlines } from './patches.ts';
import { findKinds, turnPieces } from './turn.ts';

export function createRepairKernels(pool: Pool): RepairKernels {
  return {
    weld: (...values) => weld(pool, ...values),
    link: (...values) => link(pool, ...values),
    findCopies: (...values) => findCopies(pool, ...values),
    findPatches: (...values) => findPatches(pool, ...values),
    traceOutlines: (...values) => traceOutlines(pool, ...values),
    findDegenerates: (...values) => findDegenerates(pool, ...values),
    boundsOf: (...values) => boundsOf(pool, ...values),
    toLocal: (...values) => toLocal(pool, ...values),
    turnPieces: (...values) => turnPieces(pool, ...values),
    findKinds: (...values) => findKinds(pool, ...values),
    closeCracks: async (...values) => (await import('./cracks.ts')).closeCracks(pool, ...values),
    findStops: async (...values) => (await import('./cracks.ts')).findStops(pool, ...values),
    firstHits: async (...values) => (await import('./rays.ts')).firstHits(pool, ...values),
    withRays: async (...values) => (await import('./rays.ts')).withRays(pool, ...values),
  };
}

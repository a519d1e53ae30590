import { OUTSIDE_TILE } from '../compute/cells.ts';
import { boundsOf } from '../geometry/bounds.ts';
import type { Evaluation } from '../graph/evaluation.ts';
import type { Extent, InspectJob } from './protocol.ts';

export async function extentOf(evaluation: Evaluation, { target }: InspectJob): Promise<Extent> {
  const value = await evaluation.value(target);
  if (typeof value !== 'object') return {};
  if ('triangles' in value) return { bounds: boundsOf(value) };
  if ('sample' in value) return { bounds: value.bounds, overhang: value.overhang };
  if (!('slots' in value)) return {};
  const { contentBounds } = await import('../volume/ops/regrid.ts');
  const isBlank = value.slots.every((slot) => slot === OUTSIDE_TILE);
  return { grid: value.grid, bounds: isBlank ? undefined : contentBounds(value) };
}

import { boundsOf } from '../geometry/bounds.ts';
import type { Evaluation } from '../graph/evaluation.ts';
import type { Extent, InspectJob } from './protocol.ts';

export async function extentOf(evaluation: Evaluation, { target }: InspectJob): Promise<Extent> {
  const value = await evaluation.value(target);
  if (typeof value !== 'object') return {};
  if ('triangles' in value) return { bounds: boundsOf(value) };
  return 'sample' in value ? { bounds: value.bounds, overhang: value.overhang } : {};
}

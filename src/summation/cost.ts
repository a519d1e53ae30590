// Rough nanoseconds on one thread of the CPU back end. Only their ratios matter.
import type { Sources, SumSettings } from '../compute/backend.ts';
import { sourceCountOf } from './tree/layout.ts';

const POINT_TERM = 0.7;
const TRIANGLE_TERM = 3;
const SERIES_TERM = 2;
const SEARCH_LEVEL = 30;
const BUILD_FOR_EACH_SOURCE = 200;

/** One query's share of a sum. A stochastic one costs about what five walks of a tree do, for each path. */
export function sumCost(
  sources: Sources,
  { method, beta, paths }: Pick<SumSettings, 'method' | 'beta' | 'paths'>,
): number {
  const count = sourceCountOf(sources);
  if (method === 'exact') return count * (sources.kind === 'triangles' ? TRIANGLE_TERM : POINT_TERM);
  return method === 'barnes-hut' ? walkCost(count, beta) : 5 * paths * walkCost(count, 2);
}

/** One query's search for the nearest triangle. */
export function nearestCost(mesh: Sources): number {
  return SEARCH_LEVEL * Math.log2(sourceCountOf(mesh) + 1);
}

/** A query near a surface meets about 15 β² nodes on each level, and each level has four times the nodes of the last. */
function walkCost(count: number, beta: number): number {
  return 15 * beta * beta * (Math.log2(count + 1) / 2) * SERIES_TERM;
}

/** Whether the exact sum at so many queries costs less than building a Barnes-Hut tree and walking it. */
export function exactIsCheaper(sources: Sources, queries: number, beta: number): boolean {
  const count = sourceCountOf(sources);
  const exact = sumCost(sources, { method: 'exact', beta, paths: 1 });
  return queries * exact <= queries * walkCost(count, beta) + count * BUILD_FOR_EACH_SOURCE;
}

// Rough nanoseconds on one thread of the CPU back end. Only their ratios matter.
import type { Sources } from '../compute/backend.ts';
import { sourceCountOf } from './tree/layout.ts';

const POINT_TERM = 0.7;
const TRIANGLE_TERM = 3;
const SERIES_TERM = 2;
const BUILD_FOR_EACH_SOURCE = 200;

/** Whether the exact sum at so many queries costs less than building a Barnes-Hut tree and walking it. */
export function exactIsCheaper(sources: Sources, queries: number, beta: number): boolean {
  const count = sourceCountOf(sources);
  const exact = count * (sources.kind === 'triangles' ? TRIANGLE_TERM : POINT_TERM);
  // A query near a surface meets about 15 β² nodes on each level, and each level has four times the nodes of the last.
  const walk = 15 * beta * beta * (Math.log2(count + 1) / 2) * SERIES_TERM;
  return queries * exact <= queries * walk + count * BUILD_FOR_EACH_SOURCE;
}

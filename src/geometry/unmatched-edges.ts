import { irregularSides, leadsRing, nextSide, ringsOf, type Rings } from './edges.ts';
import type { Geometry } from './geometry.ts';

const known = new WeakMap<Uint32Array, Uint32Array>();

/**
 * The directed edges (from, to) that no opposite edge cancels, each as often as it is left over. Points are told apart
 * by index, not by position. Cached, and free after `repair`.
 */
export function unmatchedEdges({ triangles }: Pick<Geometry, 'triangles'>): Uint32Array {
  const cached = known.get(triangles);
  if (cached) return cached;
  const rings = ringsOf(triangles);
  return rememberUnmatched(triangles, rings, irregularSides(triangles, rings));
}

/** Fills the cache from the rings and the `irregularSides` of these triangles. */
export function rememberUnmatched(triangles: Uint32Array, rings: Rings, irregular: Uint32Array): Uint32Array {
  const pairs = new Uint32Array(2 * irregular.length);
  let length = 0;
  for (const side of irregular) {
    const from = triangles[side];
    const to = triangles[nextSide(side)];
    if (from === to || !leadsRing(rings, side)) continue;
    let excess = 1;
    for (let other = rings[side]; other !== side; other = rings[other]) excess += triangles[other] === from ? 1 : -1;
    for (let left = Math.abs(excess); left > 0; left--) {
      pairs[length++] = excess > 0 ? from : to;
      pairs[length++] = excess > 0 ? to : from;
    }
  }
  const edges = pairs.slice(0, length);
  known.set(triangles, edges);
  return edges;
}

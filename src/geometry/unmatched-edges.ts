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
  return setUnmatched(triangles, pairs.slice(0, length));
}

/** Fills the cache with edges that the caller knows. */
export function setUnmatched(triangles: Uint32Array, edges: Uint32Array): Uint32Array {
  known.set(triangles, edges);
  return edges;
}

/** As many unmatched edges leave a point as arrive at it, so they fall into loops. None visits a point twice. */
export function boundaryLoopsOf(edges: Uint32Array, pointCount: number): number[][] {
  // Lists of the edges that leave each point, and each point's place in the path. All hold one more, or 0.
  const [firsts, nexts, placeOf] = [
    new Int32Array(pointCount),
    new Int32Array(edges.length / 2),
    new Int32Array(pointCount),
  ];
  for (let edge = 0; edge < nexts.length; edge++) {
    nexts[edge] = firsts[edges[2 * edge]];
    firsts[edges[2 * edge]] = edge + 1;
  }
  const loops: number[][] = [];
  for (let start = 0; start < edges.length; start += 2) {
    const path: number[] = [];
    for (let point = edges[start]; ;) {
      if (placeOf[point] > 0) {
        const loop = path.splice(placeOf[point] - 1);
        for (const left of loop) placeOf[left] = 0;
        if (loop.length > 2) loops.push(loop);
      }
      const edge = firsts[point] - 1;
      if (edge < 0) break;
      placeOf[point] = path.push(point);
      firsts[point] = nexts[edge];
      point = edges[2 * edge + 1];
    }
  }
  return loops;
}

import type { Sources } from '../compute/backend.ts';
import { gather } from '../geometry/gather.ts';
import { faceCentres } from '../geometry/measure.ts';
import { spatialOrder } from '../summation/morton.ts';

/** Two halves that lie apart in space, so that a query near one of them sees most of the other from afar. */
export function halve<S extends Sources>(sources: S): S[] {
  const { positions } = sources;
  const order = spatialOrder(
    sources.kind === 'points' ? positions : new Float32Array(faceCentres(positions, sources.triangles)),
  );
  const middle = order.length >> 1;
  return [order.subarray(0, middle), order.subarray(middle)].map((chosen) => {
    if (sources.kind === 'triangles') return { ...sources, triangles: gather(sources.triangles, chosen, 3) };
    return {
      ...sources,
      positions: gather(positions, chosen, 3),
      masses: gather(sources.masses, chosen, 1),
      normals: sources.normals && gather(sources.normals, chosen, 3),
    };
  });
}

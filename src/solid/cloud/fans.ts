// The triangles around a sample, between the neighbours that bound its Voronoi cell.
import { NEIGHBOURS, RING_END, type Neighbourhoods } from '../../compute/scan-kernels.ts';

/** Neighbours further apart around a sample than this cosine, at 150°, have a rim between them. */
const WIDEST_CORNER = -0.87;

/** Fills `ring` with those neighbours, in order. `rings` is that of `Cells`. */
export function ringOf({ neighbours }: Neighbourhoods, rings: Uint8Array, sample: number, ring: number[]): void {
  ring.length = 0;
  for (let at = sample * NEIGHBOURS; at < (sample + 1) * NEIGHBOURS && rings[at] !== RING_END; at++)
    ring.push(neighbours[sample * NEIGHBOURS + rings[at]]);
}

/** Whether two neighbours that follow each other in a ring make a triangle with its sample. */
export function isCorner({ points }: Neighbourhoods, own: number, a: number, b: number, ringLength: number): boolean {
  const toA = distance(points, own, a);
  const toB = distance(points, own, b);
  return ringLength > 1 && toA * toA + toB * toB - distance(points, a, b) ** 2 > 2 * WIDEST_CORNER * toA * toB;
}

export function distance(points: Float32Array, a: number, b: number): number {
  return Math.sqrt(
    (points[3 * a] - points[3 * b]) ** 2 +
      (points[3 * a + 1] - points[3 * b + 1]) ** 2 +
      (points[3 * a + 2] - points[3 * b + 2]) ** 2,
  );
}

import { gather } from '../geometry/gather.ts';
import { spatialOrder } from '../summation/morton.ts';
import { scatter } from '../summation/queries.ts';

/** Hands `sample` the points with nearby ones together, unless they are so already, and returns its values in their first order. */
export async function inSpatialOrder(
  points: Float32Array,
  sample: (sorted: Float32Array) => Promise<Float32Array>,
  coherent = false,
): Promise<Float32Array> {
  if (coherent) return sample(points);
  const order = spatialOrder(points);
  return scatter(await sample(gather(points, order, 3)), order);
}

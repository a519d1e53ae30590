import { spatialOrder } from '../summation/morton.ts';

/** Hands `sample` the points with nearby ones together, unless they are so already, and returns its values in their first order. */
export async function inSpatialOrder(
  points: Float32Array,
  sample: (sorted: Float32Array) => Promise<Float32Array>,
  coherent = false,
): Promise<Float32Array> {
  if (coherent) return sample(points);
  const order = spatialOrder(points);
  const sorted = new Float32Array(points.length);
  for (let place = 0; place < order.length; place++) {
    for (let axis = 0; axis < 3; axis++) sorted[3 * place + axis] = points[3 * order[place] + axis];
  }
  const found = await sample(sorted);
  const values = new Float32Array(order.length);
  for (let place = 0; place < order.length; place++) values[order[place]] = found[place];
  return values;
}

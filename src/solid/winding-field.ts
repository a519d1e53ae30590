import type { Compute } from '../compute/compute.ts';
import type { Task } from '../core/task.ts';
import type { Field } from '../field/field.ts';
import { toLocal } from '../geometry/frame.ts';
import type { Geometry } from '../geometry/geometry.ts';
import { solidBoundsOf } from '../geometry/parts.ts';
import type { Points } from '../summation/samples.ts';
import { Solids } from './solids.ts';
import type { Surface, WindingOptions } from './surface.ts';

const BATCH = 1 << 18;

/** The generalized winding number of a mesh or a cloud. A cloud's missing normals and areas are estimated. */
export function windingField(geometry: Geometry, options: WindingOptions, compute: Compute): Field {
  const solids = new Solids(geometry, options, compute, false);
  return {
    quantity: 'winding',
    bounds: solidBoundsOf(geometry),
    stochastic: options.method === 'stochastic',
    width: 1,
    steepness: Infinity,
    solid: (wanted, task) => solids.solid(wanted, task),
    async sample(points, task, sampleOptions) {
      const ready = await solids.surface(task.part(0, 0));
      return ready.sums
        ? ready.sums.sample(points, task, sampleOptions)
        : { values: await castRays(ready, points, task) };
    },
    release: () => solids.release(),
  };
}

async function castRays({ frame, winding }: Surface, points: Points, task: Task): Promise<Float32Array> {
  const values = new Float32Array(points.length / 3);
  const local = new Float32Array(Math.min(points.length, 3 * BATCH));
  for (let first = 0; first < values.length; first += BATCH) {
    const batch = points.subarray(3 * first, 3 * (first + BATCH));
    const part = task.part(first / values.length, (first + batch.length / 3) / values.length);
    values.set(await winding(toLocal(frame, batch, local.subarray(0, batch.length)), 'nonzero', part), first);
  }
  return values;
}

import type { Compute } from '../compute/compute.ts';
import type { Rule } from '../compute/rule.ts';
import { once } from '../core/once.ts';
import type { Task } from '../core/task.ts';
import type { Field } from '../field/field.ts';
import type { Region } from '../field/region.ts';
import { boundsOf } from '../geometry/bounds.ts';
import { toLocal } from '../geometry/frame.ts';
import type { Geometry } from '../geometry/geometry.ts';
import type { Points } from '../summation/samples.ts';
import { solidOf } from './solid.ts';
import { prepareSurface, type Surface, type WindingOptions } from './surface.ts';

const BATCH = 1 << 18;

/** The generalized winding number of a mesh or a cloud. A cloud's missing normals and areas are estimated. */
export function windingField(geometry: Geometry, options: WindingOptions, compute: Compute): Field {
  let prepared: Surface | undefined;
  const surface = once(async (task) => (prepared = await prepareSurface(geometry, options, compute, task)));
  const solids = new Map<Rule, Region>();
  return {
    quantity: 'winding',
    bounds: boundsOf(geometry),
    stochastic: options.method === 'stochastic',
    width: 1,
    steepness: Infinity,
    async solid({ rule, thickness }, task) {
      const solid = solids.get(rule) ?? solidOf(await surface(task), rule);
      solids.set(rule, solid);
      return { ...solid, thickness };
    },
    async sample(points, task, sampleOptions) {
      const ready = await surface(task.part(0, 0));
      return ready.sums
        ? ready.sums.sample(points, task, sampleOptions)
        : { values: await castRays(ready, points, task) };
    },
    release: () => prepared?.release(),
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

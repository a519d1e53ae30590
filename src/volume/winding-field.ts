import { once } from '../core/once.ts';
import type { Task } from '../core/task.ts';
import { boundsOf } from '../geometry/bounds.ts';
import { toLocal } from '../geometry/frame.ts';
import type { Geometry } from '../geometry/geometry.ts';
import type { Field, Points } from '../summation/field.ts';
import type { Compute } from './compute.ts';
import { prepareSurface, type Surface, type WindingOptions } from './solid/surface.ts';

export interface WindingField extends Field {
  /** What the field is summed over, from which a solid takes its faces. */
  readonly surface: (task: Task) => Promise<Surface>;
}

const BATCH = 1 << 18;

/** The generalized winding number of a mesh or a cloud. A cloud's missing normals and areas are estimated. */
export function windingField(geometry: Geometry, options: WindingOptions, compute: Compute): WindingField {
  let prepared: Surface | undefined;
  const surface = once(async (task) => (prepared = await prepareSurface(geometry, options, compute, task)));
  return {
    quantity: 'winding',
    bounds: boundsOf(geometry),
    stochastic: options.method === 'stochastic',
    surface,
    async sample(points, task, sampleOptions) {
      const ready = await surface(task.part(0, 0));
      return ready.sums
        ? ready.sums.sample(points, task, sampleOptions)
        : { values: await castRays(ready, points, task) };
    },
    release: () => prepared?.release(),
  };
}

export function isWindingField(field: Field): field is WindingField {
  return 'surface' in field;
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

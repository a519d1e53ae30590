import type { Task } from '../core/task.ts';
import type { Points } from '../summation/samples.ts';
import { spansAround } from './enclose.ts';
import type { Field, Traits } from './field.ts';

export type Component = (x: number, y: number, z: number) => number;

const POINTS_BETWEEN_PAUSES = 32_768;
/** Allows for float32's rounding of the values. */
const ALLOWANCE = 1.01;

/** A field given by a function of the position for each of its components. Its steepness must hold exactly. */
export function analyticField(
  traits: Omit<Traits, 'width' | 'stochastic'>,
  ...components: readonly Component[]
): Field {
  return {
    ...traits,
    width: components.length,
    stochastic: false,
    sample: async (points, task) => ({ values: await valuesAt(components, points, task) }),
    enclose: async (centres, radius, task) =>
      spansAround(await valuesAt(components, centres, task), ALLOWANCE * traits.steepness * radius, traits.range),
  };
}

export async function valuesAt(components: readonly Component[], points: Points, task: Task): Promise<Float32Array> {
  const width = components.length;
  const count = points.length / 3;
  const values = new Float32Array(width * count);
  for (let first = 0; first < count; first += POINTS_BETWEEN_PAUSES) {
    const end = Math.min(first + POINTS_BETWEEN_PAUSES, count);
    components.forEach((valueAt, part) => {
      for (let n = first; n < end; n++)
        values[width * n + part] = valueAt(points[3 * n], points[3 * n + 1], points[3 * n + 2]);
    });
    task.progress(end / count);
    await task.pause();
  }
  return values;
}

/** Several times faster than `Math.hypot`. */
export function norm(x: number, y: number, z = 0): number {
  return Math.sqrt(x * x + y * y + z * z);
}

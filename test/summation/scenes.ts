import { createTask } from '../../src/core/task.ts';
import { sumField } from '../../src/field/sum-field.ts';
import { createGeometry } from '../../src/geometry/geometry.ts';
import { sampleSurface } from '../../src/geometry/sample-surface.ts';
import { defaultSumOptions } from '../../src/summation/options.ts';
import { withColumns } from '../support/columns.ts';
import { box, join, keepFaces, seeded, sphere } from '../support/shapes.ts';

export const quiet = createTask();

export const kernels = {
  winding: { name: 'winding', softening: 0 },
  potential: { name: 'potential', softening: 0.05 },
  'smooth-distance': { name: 'smooth-distance', sharpness: 20 },
};

/** A sphere with a hole, and a box through its side. */
export const broken = join(
  keepFaces(sphere(0.8, [0, 0, 0], 32), ([, , z]) => z < 0.7),
  box([0.5, -0.2, -0.2], [1.1, 0.2, 0.2]),
);

export const scan = await sampleSurface(broken, { count: 30_000, seed: 1 }, quiet);

export function scattered(count, reach = 1.2, seed = 1) {
  const random = seeded(seed);
  return Float64Array.from({ length: 3 * count }, () => reach * (2 * random() - 1));
}

export function cloud(points, mass) {
  return withColumns(createGeometry({ positions: Float64Array.from(points.flat()) }), {
    mass: mass && Float32Array.from(mass),
  });
}

export function fieldsOn(backend) {
  return (geometry, kernel, options) => sumField(geometry, kernel, { ...defaultSumOptions, ...options }, backend);
}

/** Sorted, from least to most. */
export function differences(values, truth) {
  return Float64Array.from(truth, (value, i) => Math.abs(values[i] - value)).sort();
}

export const worst = (values, truth) => differences(values, truth).at(-1);
export const median = (values, truth) => differences(values, truth)[truth.length >> 1];

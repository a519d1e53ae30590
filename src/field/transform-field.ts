import { InputError } from '../core/errors.ts';
import type { Task } from '../core/task.ts';
import type { Bounds } from '../core/vector.ts';
import { boundsOfPoints } from '../geometry/bounds.ts';
import { createGeometry } from '../geometry/geometry.ts';
import { transformGeometry, type Transform } from '../geometry/transform-geometry.ts';
import type { Points, Samples } from '../summation/samples.ts';
import { ANY, enclose, isSparse, sizeOf, times } from './enclose.ts';
import { growthOf } from './extent.ts';
import { quantities, type Field } from './field.ts';

/** Scales, turns and moves a field as `transformGeometry` does a mesh. A distance is scaled with it; other values stay. */
export function transformField(field: Field, transform: Required<Transform>): Field {
  const { translation, rotation, scale } = transform;
  if (scale.includes(0)) throw new InputError(`A scale of ${scale.join(', ')} flattens the field: no factor may be 0`);
  if (scale.every((factor) => factor === 1) && [...translation, ...rotation].every((part) => part === 0)) return field;
  const [least, most] = [Math.min(...scale.map(Math.abs)), Math.max(...scale.map(Math.abs))];
  const { distance } = quantities[field.quantity];
  const factor = distance ? least : 1;
  const axes = moved(Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1), { rotation });

  function back(points: Points): Float64Array {
    const local = new Float64Array(points.length);
    const [shiftX, shiftY, shiftZ] = translation;
    for (let axis = 0; axis < 3; axis++) {
      const [x, y, z] = axes.subarray(3 * axis, 3 * axis + 3).map((part) => part / scale[axis]);
      for (let at = 0; at < points.length; at += 3)
        local[at + axis] = x * (points[at] - shiftX) + y * (points[at + 1] - shiftY) + z * (points[at + 2] - shiftZ);
    }
    return local;
  }
  const scaled = (values: Float32Array): Float32Array => (factor === 1 ? values : values.map((each) => each * factor));
  const result = ({ values, errors }: Samples): Samples => ({
    values: scaled(values),
    ...(errors && { errors: scaled(errors) }),
  });

  return {
    // Stretched unevenly, a distance only says that the surface is no nearer.
    quantity: distance && least !== most ? 'value' : field.quantity,
    width: field.width,
    stochastic: field.stochastic,
    bounds: field.bounds && boundsOfPoints(moved(cornersOf(field.bounds), transform)),
    overhang: (field.overhang ?? 0) * most,
    growth: (growthOf(field) * factor) / most,
    steepness: (field.steepness * factor) / least,
    range: field.range && [field.range[0] * factor, field.range[1] * factor],
    async sample(points, task, options = {}) {
      const { margin } = options;
      const samples = await field.sample(back(points), task, {
        ...options,
        margin: margin && ((value) => margin(value * factor) / factor),
        onRound: options.onRound && ((round, index) => options.onRound!(result(round), index)),
      });
      return result(samples);
    },
    enclose: isSparse(field)
      ? async (centres, radius, task) => {
          const { low, high } = await enclose(field, back(centres), radius / least, task);
          return { low: scaled(low), high: scaled(high) };
        }
      : undefined,
  };
}

/** The field with each part moved by about the vector there: its value at p is the one at p − displacement(p). */
export function displaceField(field: Field, displacement: Field): Field {
  if (displacement.width !== 3)
    throw new InputError(
      "A displacement needs a vector at each point, such as Noise's Vector, but this field has one number",
    );
  const longest = Math.sqrt(3) * sizeOf(displacement.range ?? ANY)[1];
  const stretch = 1 + Math.sqrt(3) * displacement.steepness;
  const known = longest < Infinity;

  async function back(points: Points, task: Task): Promise<Float64Array> {
    const { values } = await displacement.sample(points, task.part(0, 0.5));
    return new Float64Array(points.length).map((_, at) => points[at] - values[at]);
  }

  return {
    quantity: quantities[field.quantity].distance ? 'value' : field.quantity,
    width: field.width,
    stochastic: field.stochastic,
    bounds: field.bounds,
    overhang: (field.overhang ?? 0) + (known ? longest : 0),
    growth: known ? growthOf(field) : 0,
    steepness: times(field.steepness, stretch),
    range: field.range,
    sample: async (points, task, options) => field.sample(await back(points, task), task.part(0.5, 1), options),
    enclose:
      isSparse(field) && (known || stretch < Infinity)
        ? async (centres, radius, task) =>
            radius + longest < radius * stretch
              ? enclose(field, centres, radius + longest, task)
              : enclose(field, await back(centres, task), radius * stretch, task.part(0.5, 1))
        : undefined,
  };
}

function moved(positions: Float64Array, transform: Transform): Float64Array {
  return transformGeometry(createGeometry({ positions }), transform).positions;
}

function cornersOf({ min, max }: Bounds): Float64Array {
  return Float64Array.from({ length: 24 }, (_, at) => ((Math.floor(at / 3) >> (at % 3)) & 1 ? max : min)[at % 3]);
}

import { InputError } from '../../core/errors.ts';
import type { Geometry, UpAxis } from '../../geometry/geometry.ts';
import type { Model } from './reader.ts';
import { checkCoordinates } from './refusals.ts';

/** Turns a model a quarter about x so that `up` is up, and scales it about the origin. */
export function place(model: Model, up: UpAxis | undefined, scale: number): Geometry {
  if (!(scale > 0 && scale < Infinity)) throw new InputError(`the scale must be a positive number, not ${scale}`);
  const geometry = { ...model.geometry, up: up ?? model.up };
  const turn = up === undefined || up === model.up ? 0 : up === 'z' ? 1 : -1;
  if (turn === 0 && scale === 1) return geometry;
  const positions = moved(geometry.positions.slice(), turn, scale);
  checkCoordinates(positions, () => `at the scale ${scale}`);
  const attributes = geometry.attributes.map((each) => {
    if (each.role === 'normal') return { ...each, values: moved(each.values.slice(), turn, 1) };
    return each.role === 'area' ? { ...each, values: each.values.map((area) => area * scale * scale) } : each;
  });
  return { ...geometry, positions, attributes };
}

/** y up to z up is (x, −z, y), and back is (x, z, −y). Swapping the two would mirror the shape. */
function moved<T extends Float64Array | Float32Array>(vectors: T, turn: number, scale: number): T {
  for (let i = 0; i < vectors.length; i += 3) {
    const y = vectors[i + 1];
    const z = vectors[i + 2];
    vectors[i] *= scale;
    vectors[i + 1] = scale * (turn ? 0 - turn * z : y);
    vectors[i + 2] = scale * (turn ? 0 + turn * y : z);
  }
  return vectors;
}

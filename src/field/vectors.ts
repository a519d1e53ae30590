import { analyticField, norm, type Component } from './analytic.ts';
import { sizeOf } from './enclose.ts';
import { extentOfAny, termOf } from './extent.ts';
import type { Field, Formula } from './field.ts';
import { formulaField } from './formula.ts';

const coordinates: readonly Component[] = [(x) => x, (_x, y) => y, (_x, _y, z) => z];

/** The place itself, as a vector and as each of its coordinates. */
export function positionFields(): Record<'position' | 'x' | 'y' | 'z', Field> {
  const traits = { quantity: 'value', steepness: 1 } as const;
  const [x, y, z] = coordinates.map((coordinate) => analyticField(traits, coordinate));
  return { position: analyticField(traits, ...coordinates), x, y, z };
}

/** The length of a vector, or the size of one number. */
export function lengthField(field: Field): Field {
  const { width } = field;
  const lengths = (parts: Float32Array): Float32Array =>
    new Float32Array(parts.length / width).map((_, n) =>
      width === 1 ? Math.abs(parts[n]) : norm(parts[3 * n], parts[3 * n + 1], parts[3 * n + 2]),
    );
  const formula: Formula = {
    inputs: [field],
    values: ([{ values, errors }]) => ({ values: lengths(values), ...(errors && { errors: lengths(errors) }) }),
    spans: ([{ low, high }]) => ({
      low: lengths(low.map((least, n) => sizeOf([least, high[n]])[0])),
      high: lengths(low.map((least, n) => sizeOf([least, high[n]])[1])),
    }),
  };
  const steepness = Math.sqrt(width) * field.steepness;
  const range = [0, field.range ? Math.sqrt(width) * sizeOf(field.range)[1] : Infinity] as const;
  return formulaField({ quantity: 'value', width: 1, steepness, range, ...extentOfAny(termOf(field)) }, formula);
}

import { perAxis, type Bounds } from '../core/vector.ts';
import { unionOf } from '../geometry/bounds.ts';
import type { Samples } from '../summation/samples.ts';
import { quantities, type Field, type Quantity } from './field.ts';

export type MathOperation = keyof typeof operations;

/** As in Blender, what has no answer gives zero. */
const operations = {
  add: (a: number, b: number): number => a + b,
  subtract: (a: number, b: number): number => a - b,
  multiply: (a: number, b: number): number => a * b,
  divide: (a: number, b: number): number => (b === 0 ? 0 : a / b),
  minimum: Math.min,
  maximum: Math.max,
  absolute: Math.abs,
  negate: (a: number): number => -a,
};

const LARGEST_FLOAT = 3.4e38;

/** Combines a field with another, or with a number, at each point. */
export function fieldMath(operation: MathOperation, a: Field, second: Field | number): Field {
  const b = operation === 'absolute' || operation === 'negate' ? 0 : second;
  const apply: (a: number, b: number) => number = operations[operation];
  const quantity = quantityOf(operation, a, b);

  function combined(ofA: Samples, ofB?: Samples): Samples {
    const other = (point: number): number => (typeof b === 'number' ? b : ofB!.values[point]);
    const values = ofA.values.map((value, point) =>
      Math.min(Math.max(apply(value, other(point)), -LARGEST_FLOAT), LARGEST_FLOAT),
    );
    if (!ofA.errors && !ofB?.errors) return { values };
    // The two estimates may share their random paths, so their errors are added in full.
    const errors = ofA.values.map((u, point) => {
      const v = other(point);
      const [errorU, errorV] = [ofA.errors?.[point] ?? 0, ofB?.errors?.[point] ?? 0];
      if (operation === 'multiply') return Math.abs(v) * errorU + Math.abs(u) * errorV;
      if (operation === 'divide') return v === 0 ? 0 : (errorU + Math.abs(u / v) * errorV) / Math.abs(v);
      if (operation === 'minimum' || operation === 'maximum') return apply(u, v) === u ? errorU : errorV;
      return errorU + errorV;
    });
    return { values, errors };
  }

  return {
    quantity,
    width: 1,
    steepness: quantities[quantity].distance ? 1 : Infinity,
    bounds:
      typeof b === 'number'
        ? a.bounds && grown(a.bounds, quantity === 'sdf' ? -apply(0, b) : 0)
        : a.bounds && b.bounds && unionOf(a.bounds, b.bounds),
    stochastic: a.stochastic || (typeof b !== 'number' && b.stochastic),
    async sample(points, task, options = {}) {
      const { coherent, errors, exact } = options;
      if (typeof b !== 'number') {
        const ofA = await a.sample(points, task.part(0, 0.5), { coherent, errors, exact });
        return combined(ofA, await b.sample(points, task.part(0.5, 1), { coherent, errors, exact }));
      }
      const slope = operation === 'multiply' || operation === 'divide' ? Math.abs(apply(1, b)) : 1;
      const ofA = await a.sample(points, task, {
        ...options,
        margin: options.margin && ((value) => options.margin!(apply(value, b)) / slope),
        onRound: options.onRound && ((samples, round) => options.onRound!(combined(samples), round)),
      });
      return combined(ofA);
    },
  };
}

/** The result stays a distance while it changes no faster than one, and a winding number while it counts turns. */
function quantityOf(operation: MathOperation, { quantity }: Field, b: Field | number): Quantity {
  const isDistance = (of: Quantity): boolean => of === 'sdf' || of === 'udf' || of === 'smooth-distance';
  if (operation === 'multiply' || operation === 'divide') return 'value';
  if (typeof b === 'number') {
    if (isDistance(quantity)) return operation === 'absolute' ? 'udf' : 'sdf';
    return operation === 'absolute' || operation === 'negate' ? quantity : 'value';
  }
  if (!isDistance(quantity) || !isDistance(b.quantity)) return quantity === b.quantity ? quantity : 'value';
  if (operation === 'add' || operation === 'subtract') return 'value';
  return quantity === b.quantity ? quantity : 'sdf';
}

function grown({ min, max }: Bounds, by: number): Bounds {
  return { min: perAxis((axis) => min[axis] - Math.max(by, 0)), max: perAxis((axis) => max[axis] + Math.max(by, 0)) };
}

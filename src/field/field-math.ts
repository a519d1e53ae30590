import { perAxis, type Bounds } from '../core/vector.ts';
import { ANY, sizeOf, times } from './enclose.ts';
import {
  extentOfAny,
  extentOfMaximum,
  extentOfMinimum,
  extentOfProduct,
  extentOfSum,
  negatedTerm,
  termOf,
  type Extent,
} from './extent.ts';
import { quantities, type Field, type Quantity, type Span } from './field.ts';
import { pointwise, rangeOf, steepnessOf, type Operand, type Operation } from './pointwise.ts';

export type MathOperation = keyof typeof operations;

interface MathRule extends Operation {
  steepness(a: Field, b: Operand): number;
  extent(a: Field, b: Operand): Extent;
}

const additive = {
  error: (_, [errorA, errorB]) => errorA + errorB,
  steepness: (a, b) => a.steepness + steepnessOf(b),
} satisfies Partial<MathRule>;

const steeper: MathRule['steepness'] = (a, b) => Math.max(a.steepness, steepnessOf(b));

/** As in Blender, what has no answer gives zero. */
const operations = {
  add: {
    ...additive,
    value: (a, b) => a + b,
    span: (a, b) => [a[0] + b[0], a[1] + b[1]],
    extent: (a, b) => extentOfSum(termOf(a), termOf(b)),
  },
  subtract: {
    ...additive,
    value: (a, b) => a - b,
    span: (a, b) => [a[0] - b[1], a[1] - b[0]],
    extent: (a, b) => extentOfSum(termOf(a), negatedTerm(b)),
  },
  multiply: {
    value: (a, b) => a * b,
    span: product,
    error: ([a, b], [errorA, errorB]) => Math.abs(b) * errorA + Math.abs(a) * errorB,
    steepness: (a, b) => times(a.steepness, largest(b)) + times(steepnessOf(b), largest(a)),
    extent: (a, b) => extentOfProduct(termOf(a), termOf(b)),
  },
  divide: {
    value: (a, b) => (b === 0 ? 0 : a / b),
    span: (a, b) => product(a, reciprocal(b)),
    error: ([a, b], [errorA, errorB]) => (b === 0 ? 0 : (errorA + Math.abs(a / b) * errorB) / Math.abs(b)),
    steepness(a, b) {
      const factor = sizeOf(reciprocal(rangeOf(b)))[1];
      return times(a.steepness, factor) + times(times(steepnessOf(b), largest(a)), factor ** 2);
    },
    extent: (a, b) => extentOfProduct(termOf(a), { ...termOf(b), growth: 0, low: reciprocal(rangeOf(b))[0] }),
  },
  minimum: {
    value: (a, b) => Math.min(a, b),
    span: (a, b) => [Math.min(a[0], b[0]), Math.min(a[1], b[1])],
    error: ([a, b], [errorA, errorB]) => (a <= b ? errorA : errorB),
    steepness: steeper,
    extent: (a, b) => (typeof b === 'number' ? extentOfAny(termOf(a)) : extentOfMinimum(termOf(a), termOf(b))),
  },
  maximum: {
    value: (a, b) => Math.max(a, b),
    span: (a, b) => [Math.max(a[0], b[0]), Math.max(a[1], b[1])],
    error: ([a, b], [errorA, errorB]) => (a >= b ? errorA : errorB),
    steepness: steeper,
    extent: (a, b) => extentOfMaximum(termOf(a), termOf(b)),
  },
  absolute: { ...additive, value: (a) => Math.abs(a), span: sizeOf, extent: (a) => extentOfSum(termOf(a)) },
  negate: { ...additive, value: (a) => -a, span: (a) => [-a[1], -a[0]], extent: (a) => extentOfAny(termOf(a)) },
} satisfies Record<string, MathRule>;

/** Combines a field with another, or with a number, at each point. */
export function fieldMath(operation: MathOperation, a: Field, second: Operand): Field {
  const b = operation === 'absolute' || operation === 'negate' ? 0 : second;
  const rule: MathRule = operations[operation];
  const quantity = quantityOf(operation, a, b);
  const { bounds, overhang, growth } = rule.extent(a, b);
  // A distance less a number is the distance to a larger solid, and a resolution spans all of that.
  const moved = typeof b === 'number' && quantity === 'sdf' ? Math.max(-rule.value(0, b, 0), 0) : 0;
  const traits = {
    quantity,
    steepness: rule.steepness(a, b),
    bounds: bounds && grown(bounds, moved),
    overhang: Math.max((overhang ?? 0) - moved, 0),
    growth,
    solid: keepsSolid(operation, a, b) ? a.solid : undefined,
  };
  const scales = typeof b === 'number' && (operation === 'multiply' || operation === 'divide');
  return pointwise(rule, [a, b], traits, scales ? Math.abs(rule.value(1, b, 0)) : 1);
}

/** The result stays a distance while it changes no faster than one, and a winding number while it counts turns. */
function quantityOf(operation: MathOperation, { quantity, width }: Field, b: Operand): Quantity {
  if (operation === 'multiply' || operation === 'divide' || width > 1) return 'value';
  const { distance } = quantities[quantity];
  if (typeof b === 'number') {
    if (distance) return operation === 'absolute' ? 'udf' : 'sdf';
    return operation === 'absolute' || operation === 'negate' ? quantity : 'value';
  }
  if (!distance || !quantities[b.quantity].distance) return quantity === b.quantity ? quantity : 'value';
  if (operation === 'add' || operation === 'subtract') return 'value';
  return quantity === b.quantity ? quantity : 'sdf';
}

/** Whether the result is A times something positive, and so below zero in just the same places. */
function keepsSolid(operation: MathOperation, a: Field, b: Operand): boolean {
  if (quantities[a.quantity].byRule) return false;
  if (operation === 'multiply' || operation === 'divide') return rangeOf(b)[0] > 0;
  if (typeof b === 'number') return b === 0 && (operation === 'add' || operation === 'subtract');
  if (a.solid !== b.solid || operation === 'subtract') return false;
  return operation === 'add' || operation === 'minimum' || operation === 'maximum';
}

function product([lowA, highA]: Span, [lowB, highB]: Span): Span {
  const corners = [times(lowA, lowB), times(lowA, highB), times(highA, lowB), times(highA, highB)];
  return [Math.min(...corners), Math.max(...corners)];
}

function reciprocal([low, high]: Span): Span {
  if (low === 0 && high === 0) return [0, 0];
  return low > 0 || high < 0 ? [1 / high, 1 / low] : ANY;
}

function largest(operand: Operand): number {
  return sizeOf(rangeOf(operand))[1];
}

function grown({ min, max }: Bounds, by: number): Bounds {
  return { min: perAxis((axis) => min[axis] - by), max: perAxis((axis) => max[axis] + by) };
}

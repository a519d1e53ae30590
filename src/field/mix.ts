import { sizeOf, times } from './enclose.ts';
import { extentOfAny, extentOfSum, termOf, type Extent, type Term } from './extent.ts';
import type { Field } from './field.ts';
import { pointwise, rangeOf, steepnessOf, type Operand, type Operation } from './pointwise.ts';

const clamped = (factor: number): number => Math.min(Math.max(factor, 0), 1);

function blend(a: number, b: number, factor: number): number {
  return times(a, 1 - clamped(factor)) + times(b, clamped(factor));
}

const operation: Operation = {
  value: blend,
  span: (a, b, [least, most]) => [
    Math.min(blend(a[0], b[0], least), blend(a[0], b[0], most)),
    Math.max(blend(a[1], b[1], least), blend(a[1], b[1], most)),
  ],
  error: ([a, b, factor], [errorA, errorB, errorFactor]) =>
    blend(errorA, errorB, factor) + Math.abs(b - a) * errorFactor,
};

/** A where the factor is 0 or less, B where it is 1 or more, and a blend between. */
export function mixFields(a: Field, b: Field, factor: Operand): Field {
  const [[lowA, highA], [lowB, highB]] = [rangeOf(a), rangeOf(b)];
  const gap = sizeOf([lowB - highA, highB - lowA])[1];
  const steepness = Math.max(a.steepness, b.steepness) + times(steepnessOf(factor), gap);
  return pointwise(operation, [a, b, factor], {
    quantity: 'value',
    steepness,
    ...extentOf(termOf(a), termOf(b), factor),
  });
}

function extentOf(a: Term, b: Term, factor: Operand): Extent {
  if (typeof factor !== 'number') return { ...extentOfAny(a, b), growth: Math.min(a.growth, b.growth) };
  const scaled = (term: Term, by: number): Term => ({ ...term, growth: term.growth * by, low: times(term.low, by) });
  return extentOfSum(scaled(a, 1 - clamped(factor)), scaled(b, clamped(factor)));
}

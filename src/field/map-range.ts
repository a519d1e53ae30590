import { InputError } from '../core/errors.ts';
import { times } from './enclose.ts';
import { extentOfAny, termOf } from './extent.ts';
import type { Field } from './field.ts';
import { pointwise, type Operation } from './pointwise.ts';

export interface MapRangeOptions {
  readonly fromMin: number;
  readonly fromMax: number;
  readonly toMin: number;
  readonly toMax: number;
  /** What happens past the ends: the value stays at them, eases into them, or carries on. */
  readonly ends: 'clamp' | 'smooth' | 'extend';
}

/** How much steeper than a straight line 3t² − 2t³ is in its middle. */
const SMOOTH_SLOPE = 1.5;

/** Takes a field's values from one range to another. Either may run backward. */
export function mapRange(field: Field, { fromMin, fromMax, toMin, toMax, ends }: MapRangeOptions): Field {
  if (fromMin === fromMax)
    throw new InputError(`From Min and From Max are both ${fromMin}, so there is no range to map`);
  const slope = Math.abs((toMax - toMin) / (fromMax - fromMin)) * (ends === 'smooth' ? SMOOTH_SLOPE : 1);

  function value(from: number): number {
    const share = (from - fromMin) / (fromMax - fromMin);
    const t = ends === 'extend' ? share : Math.min(Math.max(share, 0), 1);
    return toMin + times(toMax - toMin, ends === 'smooth' ? t * t * (3 - 2 * t) : t);
  }

  const operation: Operation = {
    value,
    span: ([low, high]) => [Math.min(value(low), value(high)), Math.max(value(low), value(high))],
    error: (_, [error]) => slope * error,
  };
  const traits = {
    quantity: 'value',
    steepness: times(slope, field.steepness),
    ...extentOfAny(termOf(field)),
  } as const;
  return pointwise(operation, [field], traits, slope);
}

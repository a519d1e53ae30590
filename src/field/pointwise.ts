import type { Samples } from '../summation/samples.ts';
import { ANY } from './enclose.ts';
import type { Field, Span, Spans, Traits } from './field.ts';
import { formulaField } from './formula.ts';

export type Operand = Field | number;

/** A function of up to three numbers, and how it carries their uncertainty on. */
export interface Operation {
  value(this: void, a: number, b: number, c: number): number;
  /** The values that it may take for operands within these spans. */
  span(this: void, a: Span, b: Span, c: Span): Span;
  /** The estimates may share their random paths, so their standard errors are added in full. */
  error(this: void, values: readonly number[], errors: readonly number[]): number;
}

const LARGEST_FLOAT = 3.4e38;

export function rangeOf(operand: Operand): Span {
  return typeof operand === 'number' ? [operand, operand] : (operand.range ?? ANY);
}

export function steepnessOf(operand: Operand): number {
  return typeof operand === 'number' ? 0 : operand.steepness;
}

/**
 * Applies an operation at each point, to each component of a vector. One number stands for all three.
 * Where only one operand is a field, `slope` is the most that the result changes with it.
 */
export function pointwise(
  operation: Operation,
  operands: readonly Operand[],
  traits: Omit<Traits, 'width' | 'stochastic' | 'range'>,
  slope = 1,
): Field {
  const inputs = operands.filter((operand) => typeof operand !== 'number');
  const width = Math.max(...inputs.map((input) => input.width));
  const three = [0, 1, 2].map((place) => operands[place] ?? 0);

  /** For each operand, an array and the mask for an index into it, which is 0 for a number. */
  function columns(arrays: readonly (Float32Array | undefined)[], numbers = 1): [ArrayLike<number>, number][] {
    return three.map((operand) => {
      if (typeof operand === 'number') return [Float64Array.of(numbers * operand), 0];
      const array = arrays[inputs.indexOf(operand)];
      if (!array) return [Float64Array.of(0), 0];
      return [operand.width === width ? array : repeated(array, width), -1];
    });
  }
  const lengthOf = (first: Float32Array): number => (first.length / inputs[0].width) * width;

  function values(samples: readonly Samples[]): Samples {
    const given = columns(samples.map((each) => each.values));
    const [[a, maskA], [b, maskB], [c, maskC]] = given;
    const result = new Float32Array(lengthOf(samples[0].values));
    const { value } = operation;
    for (let n = 0; n < result.length; n++)
      result[n] = Math.min(Math.max(value(a[n & maskA], b[n & maskB], c[n & maskC]), -LARGEST_FLOAT), LARGEST_FLOAT);
    if (!samples.some((each) => each.errors)) return { values: result };
    const errors = columns(
      samples.map((each) => each.errors),
      0,
    );
    const at = (from: typeof given, n: number): number[] => from.map(([array, mask]) => array[n & mask]);
    return { values: result, errors: result.map((_, n) => operation.error(at(given, n), at(errors, n))) };
  }

  function spans(given: readonly Spans[]): Spans {
    const [lows, highs] = [columns(given.map(({ low }) => low)), columns(given.map(({ high }) => high))];
    const at = (operand: number, n: number): Span => [
      lows[operand][0][n & lows[operand][1]],
      highs[operand][0][n & highs[operand][1]],
    ];
    const low = new Float32Array(lengthOf(given[0].low));
    const high = new Float32Array(low.length);
    for (let n = 0; n < low.length; n++) [low[n], high[n]] = operation.span(at(0, n), at(1, n), at(2, n));
    return { low, high };
  }

  const range = operation.span(rangeOf(three[0]), rangeOf(three[1]), rangeOf(three[2]));
  const field = formulaField({ ...traits, width, range }, { inputs, values, spans });
  if (inputs.length > 1) return field;
  // With one field to follow, it can be told which values matter, and be refined in rounds.
  const [b, c] = [three[1], three[2]] as number[];
  return {
    ...field,
    async sample(points, task, options = {}) {
      const { margin } = options;
      const samples = await inputs[0].sample(points, task, {
        ...options,
        margin: margin && ((value) => margin(operation.value(value, b, c)) / slope),
        onRound: options.onRound && ((round, index) => options.onRound!(values([round]), index)),
      });
      return values([samples]);
    },
  };
}

function repeated(values: Float32Array, width: number): Float32Array {
  return new Float32Array(width * values.length).map((_, n) => values[Math.floor(n / width)]);
}

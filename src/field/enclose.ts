import type { Task } from '../core/task.ts';
import type { Field, Span, Spans } from './field.ts';

export const ANY: Span = [-Infinity, Infinity];

/** A distance changes by no more than the way travelled. This allows for the error of its sum or interpolation. */
const ALLOWANCE = 1.5;

/** Whether `enclose` can tell anything, so that a volume of the field need not visit every voxel. */
export function isSparse({ enclose, steepness }: Field): boolean {
  return enclose !== undefined || steepness < Infinity;
}

/** The least and the greatest value that a field may have within `radius` of each centre. */
export async function enclose(field: Field, centres: Float64Array, radius: number, task: Task): Promise<Spans> {
  if (field.enclose) return field.enclose(centres, radius, task);
  const values = isSparse(field)
    ? (await field.sample(centres, task)).values
    : new Float32Array((centres.length / 3) * field.width);
  return spansAround(values, ALLOWANCE * field.steepness * radius, field.range);
}

export function spansAround(values: Float32Array, change: number, [least, most]: Span = ANY): Spans {
  return {
    low: values.map((value) => Math.max(value - change, least)),
    high: values.map((value) => Math.min(value + change, most)),
  };
}

/** A product in which nothing times infinity is nothing. */
export function times(a: number, b: number): number {
  return a === 0 || b === 0 ? 0 : a * b;
}

export function sizeOf([low, high]: Span): Span {
  return [Math.max(low, -high, 0), Math.max(-low, high)];
}

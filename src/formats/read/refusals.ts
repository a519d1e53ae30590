import { InputError } from '../../core/errors.ts';
import { formatCount } from '../../core/format-count.ts';
import { limits } from '../../core/limits.ts';

/** A sound file with nothing in it. As a frame of an animation, it is no fault. */
export class NothingInFile extends InputError {}

/** Text from a file, made short and harmless to a terminal. */
export function quoted(text: string): string {
  const shown = text.length > 40 ? `${text.slice(0, 40)}…` : text;
  return `"${shown.replace(/[\p{Cc}\p{Cf}]/gu, '?')}"`;
}

export function checkLimit(count: number, what: 'points' | 'triangles' | 'segments' | 'nodes' | 'records'): void {
  if (!(count <= limits[what])) {
    throw new InputError(`it has more than the limit of ${formatCount(limits[what])} ${what}`);
  }
}

export function isCoordinate(value: number): boolean {
  return Math.abs(value) <= limits.coordinate;
}

/** Why `value` is no coordinate. */
export function coordinateFault(value: number): string {
  if (Number.isNaN(value)) return 'a coordinate is NaN, not a number';
  if (!Number.isFinite(value)) return 'a coordinate is infinite';
  return `the coordinate ${value} is past the limit of ${limits.coordinate}`;
}

/** `place` names where a point is in the file, from its index. */
export function checkCoordinates(positions: Float64Array, place: (point: number) => string): void {
  const most = limits.coordinate;
  for (let i = 0; i < positions.length; i++) {
    if (!(Math.abs(positions[i]) <= most)) {
      throw new InputError(`${place(Math.floor(i / 3))}: ${coordinateFault(positions[i])}`);
    }
  }
}

export function truncated(length: number, promise: string): InputError {
  return new InputError(`the file is truncated: it ends at byte ${length}, ${promise}`);
}

export function indexFault(index: number, count: number): string {
  return `vertex index ${index} is out of range: there are ${formatCount(count)} vertices`;
}

import { InputError } from '../../core/errors.ts';
import type { Task } from '../../core/task.ts';
import { valueRange } from '../../volume/ops/value-range.ts';
import type { Volume } from '../../volume/volume.ts';

const LARGEST = 65504;
const SMALLEST = 2 ** -24;

/** The nearest IEEE binary16 of each value, except that nothing rounds to zero: a sign must survive. */
export function toHalves(values: Float32Array): Uint16Array {
  const bits = new Int32Array(values.buffer, values.byteOffset, values.length);
  const halves = new Uint16Array(values.length);
  for (let i = 0; i < bits.length; i++) {
    const size = bits[i] & 0x7fffffff;
    if (size === 0) continue;
    const half =
      size < 0x38800000
        ? Math.max(Math.round(Math.abs(values[i]) / SMALLEST), 1)
        : Math.min((size - 0x38000000 + 0xfff + ((size >> 13) & 1)) >> 13, 0x7bff);
    halves[i] = half | ((bits[i] >>> 16) & 0x8000);
  }
  return halves;
}

export function roundedToHalf(value: number): number {
  const half = toHalves(Float32Array.of(value))[0] & 0x7fff;
  const size = half < 0x400 ? half : (0x400 | (half & 0x3ff)) * 2 ** ((half >> 10) - 1);
  return Math.sign(value) * size * SMALLEST;
}

/** Refuses values too large for half floats, and warns of those too small. */
export function checkHalfRange(path: string, volume: Volume, task: Task): void {
  // A narrow band holds nothing beyond the value of its tiles.
  const isBounded = volume.band < Infinity && volume.slots.some((slot) => slot < 0);
  const largest = isBounded ? volume.outside : Math.max(...valueRange(volume).map(Math.abs));
  const advice = 'change the units with --scale, or write full floats';
  if (largest > LARGEST) {
    throw new InputError(
      `${path}: values reach ${largest.toPrecision(3)}, past the half floats' limit of ${LARGEST}; ${advice}`,
    );
  }
  if (largest > 0 && largest < 1024 * SMALLEST) {
    task.warn(
      `${path}: values of at most ${largest.toPrecision(3)} lose most of their digits as half floats; ${advice}`,
    );
  }
}

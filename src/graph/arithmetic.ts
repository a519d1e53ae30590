import { perAxis, type Vec3 } from '../core/vector.ts';

const RADIANS = Math.PI / 180;

/** Angles are in degrees, as they are in every parameter. */
export const numberOperations = {
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  multiply: (a, b) => a * b,
  divide: (a, b) => a / b,
  power: (a, b) => a ** b,
  minimum: Math.min,
  maximum: Math.max,
  modulo: (a, b) => a - b * Math.floor(a / b),
  snap: (a, b) => b * Math.round(a / b),
  absolute: Math.abs,
  'square-root': Math.sqrt,
  round: Math.round,
  floor: Math.floor,
  ceil: Math.ceil,
  sine: (a) => Math.sin(a * RADIANS),
  cosine: (a) => Math.cos(a * RADIANS),
  tangent: (a) => Math.tan(a * RADIANS),
} satisfies Record<string, (a: number, b: number) => number>;

const dot = (a: Vec3, b: Vec3): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const eachAxis =
  (operation: (a: number, b: number) => number) =>
  (a: Vec3, b: Vec3): Vec3 =>
    perAxis((axis) => operation(a[axis], b[axis]));

export const vectorOperations = {
  add: eachAxis(numberOperations.add),
  subtract: eachAxis(numberOperations.subtract),
  multiply: eachAxis(numberOperations.multiply),
  divide: eachAxis(numberOperations.divide),
  minimum: eachAxis(Math.min),
  maximum: eachAxis(Math.max),
  cross: (a, b) => perAxis((axis) => a[(axis + 1) % 3] * b[(axis + 2) % 3] - a[(axis + 2) % 3] * b[(axis + 1) % 3]),
  dot,
  distance: (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]),
  scale: (a, _, factor) => perAxis((axis) => a[axis] * factor),
  normalize: (a) => perAxis((axis) => a[axis] / Math.hypot(...a)),
  length: (a) => Math.hypot(...a),
} satisfies Record<string, (a: Vec3, b: Vec3, factor: number) => Vec3 | number>;

/** As in Blender, what has no answer gives zero; here it is said, too. */
export function finite(value: number, warn: (message: string) => void): number {
  if (Number.isFinite(value)) return value;
  warn('The result is no number, as after dividing by zero, so 0 stands for it');
  return 0;
}

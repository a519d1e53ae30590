import { InputError } from '../core/errors.ts';
import { perAxis, type Vec3 } from '../core/vector.ts';
import { analyticField, norm, type Component } from './analytic.ts';
import type { Field } from './field.ts';

export interface PrimitiveOptions {
  readonly shape: keyof typeof primitives;
  readonly centre: Vec3;
  /** Of a sphere, a cylinder or a capsule, or of the ring along the middle of a torus. */
  readonly radius: number;
  /** Of a cylinder, or of the straight part of a capsule. */
  readonly height: number;
  readonly tubeRadius: number;
  /** Of a box. */
  readonly size: Vec3;
}

/** About the origin, with its axis along z. `half` is half its size. */
type Primitive = (options: PrimitiveOptions) => { half?: Vec3; distance: Component };

const primitives = {
  sphere: ({ radius }) => ({ half: [radius, radius, radius], distance: (x, y, z) => norm(x, y, z) - radius }),
  box({ size }) {
    if (!size.every((side) => side > 0)) throw new InputError(`A box of ${size.join(' × ')} needs three sides above 0`);
    const [a, b, c] = size.map((side) => side / 2);
    return { half: [a, b, c], distance: (x, y, z) => beyond(Math.abs(x) - a, Math.abs(y) - b, Math.abs(z) - c) };
  },
  cylinder: ({ radius, height }) => ({
    half: [radius, radius, height / 2],
    distance: (x, y, z) => beyond(norm(x, y) - radius, Math.abs(z) - height / 2, -Infinity),
  }),
  capsule: ({ radius, height }) => ({
    half: [radius, radius, height / 2 + radius],
    distance: (x, y, z) => norm(x, y, Math.max(Math.abs(z) - height / 2, 0)) - radius,
  }),
  torus({ radius, tubeRadius }) {
    if (tubeRadius > radius)
      throw new InputError(`A tube radius of ${tubeRadius} is more than the torus's radius of ${radius}`);
    return {
      half: [radius + tubeRadius, radius + tubeRadius, tubeRadius],
      distance: (x, y, z) => norm(norm(x, y) - radius, z) - tubeRadius,
    };
  },
  plane: () => ({ distance: (_x, _y, z) => z }),
} satisfies Record<string, Primitive>;

/** The exact signed distance to a simple solid. A plane's is all that lies below it. */
export function primitiveField(options: PrimitiveOptions): Field {
  const { centre } = options;
  const { half, distance } = (primitives[options.shape] as Primitive)(options);
  const bounds = half && {
    min: perAxis((axis) => centre[axis] - half[axis]),
    max: perAxis((axis) => centre[axis] + half[axis]),
  };
  const [atX, atY, atZ] = centre;
  const range = [half ? -Math.min(...half) : -Infinity, Infinity] as const;
  return analyticField({ quantity: 'sdf', steepness: 1, bounds, range }, (x, y, z) =>
    distance(x - atX, y - atY, z - atZ),
  );
}

/** The distance to a corner, from those to three faces that are square to each other. */
function beyond(a: number, b: number, c: number): number {
  return norm(Math.max(a, 0), Math.max(b, 0), Math.max(c, 0)) + Math.min(Math.max(a, b, c), 0);
}

import { isCloud, type Geometry, type Vec3 } from './geometry.ts';

export interface Bounds {
  readonly min: Vec3;
  readonly max: Vec3;
}

const known = new WeakMap<Geometry, Bounds>();

/** The box around the points that are in use. */
export function boundsOf(geometry: Geometry): Bounds {
  let bounds = known.get(geometry);
  if (!bounds) {
    bounds = boundsOfPoints(geometry.positions, isCloud(geometry) ? undefined : usedPoints(geometry));
    known.set(geometry, bounds);
  }
  return bounds;
}

/** Lets samples keep the box of their mesh, so that both get the same grid. */
export function withBounds(geometry: Geometry, bounds: Bounds): Geometry {
  known.set(geometry, bounds);
  return geometry;
}

function usedPoints({ positions, triangles, segments }: Geometry): Uint8Array {
  const used = new Uint8Array(positions.length / 3);
  for (let i = 0; i < triangles.length; i++) used[triangles[i]] = 1;
  for (let i = 0; i < segments.length; i++) used[segments[i]] = 1;
  return used;
}

export function boundsOfPoints(positions: Float64Array | Float32Array, used?: Uint8Array): Bounds {
  const min: [number, number, number] = [Infinity, Infinity, Infinity];
  const max: [number, number, number] = [-Infinity, -Infinity, -Infinity];
  for (let axis = 0; axis < 3; axis++) {
    let low = Infinity;
    let high = -Infinity;
    for (let point = 0, at = axis; at < positions.length; point++, at += 3) {
      if (used && !used[point]) continue;
      const value = positions[at];
      if (value < low) low = value;
      if (value > high) high = value;
    }
    min[axis] = low;
    max[axis] = high;
  }
  return { min, max };
}

export function longestSide({ min, max }: Bounds): number {
  return Math.max(max[0] - min[0], max[1] - min[1], max[2] - min[2]);
}

export function centreOf({ min, max }: Bounds): Vec3 {
  return [(min[0] + max[0]) / 2, (min[1] + max[1]) / 2, (min[2] + max[2]) / 2];
}

export function unionOf(a: Bounds, b: Bounds): Bounds {
  return {
    min: perAxis((axis) => Math.min(a.min[axis], b.min[axis])),
    max: perAxis((axis) => Math.max(a.max[axis], b.max[axis])),
  };
}

export function perAxis(value: (axis: 0 | 1 | 2) => number): Vec3 {
  return [value(0), value(1), value(2)];
}

import { perAxis, type Bounds, type Vec3 } from '../core/vector.ts';
import { isCloud, type Geometry } from './geometry.ts';

/** The box that grids are laid over: that of the points in use, unless the geometry states another. */
export function boundsOf(geometry: Geometry): Bounds {
  return geometry.bounds ?? boundsOfPoints(geometry.positions, isCloud(geometry) ? undefined : usedPoints(geometry));
}

/** 1 for each point that a face or a segment has. */
export function usedPoints({ positions, triangles, segments }: Geometry): Uint8Array {
  const used = new Uint8Array(positions.length / 3);
  for (let i = 0; i < triangles.length; i++) used[triangles[i]] = 1;
  for (let i = 0; i < segments.length; i++) used[segments[i]] = 1;
  return used;
}

export function boundsOfPoints(positions: Float64Array | Float32Array, used?: Uint8Array): Bounds {
  let [lowX, lowY, lowZ, highX, highY, highZ] = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
  for (let point = 0, at = 0; at < positions.length; point++, at += 3) {
    if (used && !used[point]) continue;
    const x = positions[at];
    const y = positions[at + 1];
    const z = positions[at + 2];
    if (x < lowX) lowX = x;
    if (x > highX) highX = x;
    if (y < lowY) lowY = y;
    if (y > highY) highY = y;
    if (z < lowZ) lowZ = z;
    if (z > highZ) highZ = z;
  }
  return { min: [lowX, lowY, lowZ], max: [highX, highY, highZ] };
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

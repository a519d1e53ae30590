import type { Vec3 } from '../../src/core/vector.ts';

export interface Mesh {
  readonly positions: Float64Array;
  readonly triangles: Uint32Array;
}

/** A parallel projection: three unit vectors, the point in the middle of the picture, and pixels to a unit. */
export interface Camera {
  readonly right: Vec3;
  readonly up: Vec3;
  readonly toward: Vec3;
  readonly centre: Vec3;
  readonly scale: number;
  readonly width: number;
  readonly height: number;
}

/** The axes of a view from this direction, with z up. Angles are in degrees, and an azimuth of 0 looks along +y. */
export function axesFrom(azimuth: number, elevation: number): Pick<Camera, 'right' | 'up' | 'toward'> {
  const [a, e] = [azimuth, elevation].map((degrees) => (degrees * Math.PI) / 180);
  return {
    right: [Math.cos(a), Math.sin(a), 0],
    up: [-Math.sin(a) * Math.sin(e), Math.cos(a) * Math.sin(e), Math.cos(e)],
    toward: [Math.sin(a) * Math.cos(e), -Math.cos(a) * Math.cos(e), Math.sin(e)],
  };
}

/** For each point, its column, its row and its nearness, all in pixels. */
export function project(
  points: Float64Array,
  { right, up, toward, centre, scale, width, height }: Camera,
): Float32Array {
  const seen = new Float32Array(points.length);
  for (let at = 0; at < points.length; at += 3) {
    const x = (points[at] - centre[0]) * scale;
    const y = (points[at + 1] - centre[1]) * scale;
    const z = (points[at + 2] - centre[2]) * scale;
    seen[at] = width / 2 + x * right[0] + y * right[1] + z * right[2];
    seen[at + 1] = height / 2 - (x * up[0] + y * up[1] + z * up[2]);
    seen[at + 2] = x * toward[0] + y * toward[1] + z * toward[2];
  }
  return seen;
}

/** Returns the nearness at each pixel. `visit` is told of each face that comes to the front, with its corners' shares. */
export function rasterize(
  { positions, triangles }: Mesh,
  camera: Camera,
  visit?: (pixel: number, face: number, shareB: number, shareC: number) => void,
): Float32Array {
  const { width, height } = camera;
  const seen = project(positions, camera);
  const nearness = new Float32Array(width * height).fill(-Infinity);
  for (let at = 0; at < triangles.length; at += 3) {
    const a = 3 * triangles[at];
    const b = 3 * triangles[at + 1];
    const c = 3 * triangles[at + 2];
    const bX = seen[b] - seen[a];
    const bY = seen[b + 1] - seen[a + 1];
    const cX = seen[c] - seen[a];
    const cY = seen[c + 1] - seen[a + 1];
    const area = bX * cY - bY * cX;
    const left = Math.max(Math.ceil(Math.min(seen[a], seen[b], seen[c])), 0);
    const right = Math.min(Math.max(seen[a], seen[b], seen[c]), width - 1);
    const bottom = Math.min(Math.max(seen[a + 1], seen[b + 1], seen[c + 1]), height - 1);
    for (let y = Math.max(Math.ceil(Math.min(seen[a + 1], seen[b + 1], seen[c + 1])), 0); y <= bottom; y++) {
      for (let x = left; x <= right; x++) {
        const u = ((x - seen[a]) * cY - (y - seen[a + 1]) * cX) / area;
        const v = ((y - seen[a + 1]) * bX - (x - seen[a]) * bY) / area;
        if (!(u >= 0 && v >= 0 && u + v <= 1)) continue;
        const near = seen[a + 2] + u * (seen[b + 2] - seen[a + 2]) + v * (seen[c + 2] - seen[a + 2]);
        if (near <= nearness[y * width + x]) continue;
        nearness[y * width + x] = near;
        visit?.(y * width + x, at / 3, u, v);
      }
    }
  }
  return nearness;
}

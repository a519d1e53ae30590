import { InputError } from '../core/errors.ts';
import { perAxis, type Bounds, type Vec3 } from '../core/vector.ts';
import { normalsOf, valuesOf } from './attributes.ts';
import { boundsOfPoints } from './bounds.ts';
import { countUp, gather } from './gather.ts';
import type { Geometry } from './geometry.ts';

/** Applied in this order: scale, turn about x, then y, then z, and move. */
export interface Transform {
  readonly translation?: Vec3;
  /** In degrees. */
  readonly rotation?: Vec3;
  readonly scale?: Vec3;
}

/** Faces and normals still point outward after a mirroring. Areas follow the surface, and masses stay. */
export function transformGeometry(
  geometry: Geometry,
  { translation = [0, 0, 0], rotation = [0, 0, 0], scale = [1, 1, 1] }: Transform,
): Geometry {
  if (scale.includes(0))
    throw new InputError(`A scale of ${scale.join(', ')} flattens the geometry: no factor may be 0`);
  const axes = turnedAxes(rotation);
  const positions = new Float64Array(geometry.positions.length);
  apply(axes, scale, translation, geometry.positions, positions);
  if (!positions.every(Number.isFinite))
    throw new InputError('The transform takes coordinates past the largest number');

  const volume = scale[0] * scale[1] * scale[2];
  const areas = valuesOf(geometry, 'point', 'area')?.slice();
  let normals = normalsOf(geometry);
  if (normals) {
    const turned = new Float64Array(normals.length);
    const stretch = perAxis((axis) => Math.abs(volume) / scale[axis]);
    apply(axes, stretch, [0, 0, 0], normals, turned);
    normals = new Float32Array(normals.length);
    for (let at = 0; at < normals.length; at += 3) {
      const growth = Math.sqrt(turned[at] ** 2 + turned[at + 1] ** 2 + turned[at + 2] ** 2);
      for (let axis = 0; axis < 3; axis++) normals[at + axis] = turned[at + axis] / (growth || 1);
      if (areas) areas[at / 3] *= growth;
    }
  } else if (areas) {
    const growth = Math.cbrt(volume) ** 2;
    for (let point = 0; point < areas.length; point++) areas[point] *= growth;
  }

  return {
    ...geometry,
    positions,
    triangles: volume < 0 ? reverseFaces(geometry.triangles) : geometry.triangles,
    attributes: geometry.attributes.map((each) => {
      if (each.domain === 'corner' && volume < 0)
        return { ...each, values: gather(each.values, reverseFaces(countUp(geometry.triangles.length)), each.width) };
      const moved = each.domain === 'point' && (each.role === 'normal' ? normals : each.role === 'area' && areas);
      return moved ? { ...each, values: moved } : each;
    }),
    bounds: geometry.bounds && movedBounds(geometry.bounds, axes, scale, translation),
  };
}

/** A box that stays square to the axes is still the box of the samples' mesh. Any other would be too large. */
function movedBounds({ min, max }: Bounds, axes: Vec3[], scale: Vec3, shift: Vec3): Bounds | undefined {
  if (!axes.flat().every(Number.isInteger)) return undefined;
  const corners = new Float64Array(6);
  apply(axes, scale, shift, Float64Array.of(...min, ...max), corners);
  return boundsOfPoints(corners);
}

function reverseFaces(triangles: Uint32Array): Uint32Array {
  return triangles.map((_, at) => triangles[at % 3 === 0 ? at : at % 3 === 1 ? at + 1 : at - 1]);
}

/** Where the three axes point after the rotation. Right angles are exact. */
function turnedAxes(degrees: Vec3): Vec3[] {
  const exact = (wave: (radians: number) => number): Vec3 =>
    perAxis((axis) => {
      const value = wave(((degrees[axis] % 360) * Math.PI) / 180);
      return degrees[axis] % 90 === 0 ? Math.round(value) : value;
    });
  const [sx, sy, sz] = exact(Math.sin);
  const [cx, cy, cz] = exact(Math.cos);
  return [
    [cy * cz, cy * sz, -sy],
    [sx * sy * cz - cx * sz, sx * sy * sz + cx * cz, sx * cy],
    [cx * sy * cz + sx * sz, cx * sy * sz - sx * cz, cx * cy],
  ];
}

function apply(axes: Vec3[], scale: Vec3, shift: Vec3, from: Float64Array | Float32Array, to: Float64Array): void {
  for (let axis = 0; axis < 3; axis++) {
    const [x, y, z] = perAxis((source) => axes[source][axis] * scale[source]);
    for (let at = 0; at < from.length; at += 3) {
      to[at + axis] = x * from[at] + y * from[at + 1] + z * from[at + 2] + shift[axis];
    }
  }
}

import type { Grid } from '../../compute/grid.ts';
import { InputError } from '../../core/errors.ts';
import { limits } from '../../core/limits.ts';
import type { Task } from '../../core/task.ts';
import { perAxis, type Bounds, type Vec3 } from '../../core/vector.ts';
import { centreOf, longestSide } from '../../geometry/bounds.ts';
import { createGeometry, type Geometry } from '../../geometry/geometry.ts';
import { dot } from '../../geometry/measure.ts';

export interface SliceOptions {
  readonly normal: Vec3;
  readonly offset: number;
  readonly resolution: number;
  readonly padding: number;
}

/** The centres of a grid's voxels, z fastest. */
export function gridPoints({ origin, voxelSize, size }: Grid): Geometry {
  const positions = allocatePoints(size);
  for (let x = 0, at = 0; x < size[0]; x++) {
    for (let y = 0; y < size[1]; y++) {
      for (let z = 0; z < size[2]; z++) {
        positions[at++] = origin[0] + x * voxelSize;
        positions[at++] = origin[1] + y * voxelSize;
        positions[at++] = origin[2] + z * voxelSize;
      }
    }
  }
  return createGeometry({ positions });
}

/** A mesh that covers the bounds as seen along the normal. Across an axis, its points are in the order of a grid's. */
export function slicePlane(bounds: Bounds, options: SliceOptions, task: Task): Geometry {
  if (Math.hypot(...options.normal) === 0) throw new InputError('The normal of a slice plane must not be zero');
  const normal = unit(options.normal);
  const [u, v] = axesAcross(normal);
  const spacing = (longestSide(bounds) || 1) / options.resolution;
  const [rows, columns] = [u, v].map((direction) => {
    const extent = dot(
      perAxis((axis) => Math.abs(direction[axis])),
      perAxis((axis) => bounds.max[axis] - bounds.min[axis]),
    );
    return Math.max(Math.ceil(extent / spacing - 1e-6), 1) + 2 * options.padding;
  });
  const positions = allocatePoints([rows, columns]);
  const centre = centreOf(bounds);
  for (let row = 0, at = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const [a, b] = [(row - (rows - 1) / 2) * spacing, (column - (columns - 1) / 2) * spacing];
      for (let axis = 0; axis < 3; axis++)
        positions[at++] = centre[axis] + options.offset * normal[axis] + a * u[axis] + b * v[axis];
    }
  }
  task.note(`The slice has ${rows} rows of ${columns} points`);
  return createGeometry({ positions, triangles: latticeTriangles(rows, columns, dot(cross(u, v), normal) < 0) });
}

function allocatePoints(counts: readonly number[]): Float64Array {
  const count = counts.reduce((product, each) => product * each);
  if (count > limits.points)
    throw new InputError(`${counts.join(' × ')} points are past the limit of ${limits.points}`);
  return new Float64Array(3 * count);
}

/** The two world axes that lie most nearly in the plane, in their order, made orthonormal within it. */
function axesAcross(normal: Vec3): [Vec3, Vec3] {
  const lengths = normal.map(Math.abs);
  const facing = lengths.indexOf(Math.max(...lengths));
  const [first, second] = [0, 1, 2].filter((axis) => axis !== facing);
  const u = unit(perAxis((axis) => Number(axis === first) - normal[first] * normal[axis]));
  const v = cross(normal, u);
  return [u, v[second] < 0 ? perAxis((axis) => -v[axis]) : v];
}

function latticeTriangles(rows: number, columns: number, flipped: boolean): Uint32Array {
  const triangles = new Uint32Array(6 * (rows - 1) * (columns - 1));
  const [first, second] = flipped ? [1, columns] : [columns, 1];
  for (let row = 0, at = 0; row < rows - 1; row++) {
    for (let column = 0; column < columns - 1; column++, at += 6) {
      const low = row * columns + column;
      triangles.set([low, low + first, low + columns + 1, low, low + columns + 1, low + second], at);
    }
  }
  return triangles;
}

function cross(a: Vec3, b: Vec3): Vec3 {
  return perAxis((axis) => a[(axis + 1) % 3] * b[(axis + 2) % 3] - a[(axis + 2) % 3] * b[(axis + 1) % 3]);
}

function unit(vector: Vec3): Vec3 {
  const length = Math.hypot(...vector);
  return perAxis((axis) => vector[axis] / length);
}

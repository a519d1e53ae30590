import { InputError } from '../../../core/errors.ts';
import { limits } from '../../../core/limits.ts';
import { perAxis, type Vec3 } from '../../../core/vector.ts';
import type { IndexMap } from './stored.ts';

/** How many times thinner than its shortest edge shearing may make a voxel. */
const FLATTEST = 8;

export function placeOf({ steps: [u, v, w], origin }: IndexMap, [i, j, k]: Vec3): Vec3 {
  return perAxis((axis) => origin[axis] + i * u[axis] + j * v[axis] + k * w[axis]);
}

export function shortestStep({ steps }: IndexMap): number {
  return Math.min(...steps.map((step) => Math.hypot(...step)));
}

/** The rows that take an offset from the origin to indices. It refuses a map that has none, or that is past the limits. */
export function inverseOf(map: IndexMap): [Vec3, Vec3, Vec3] {
  const side = shortestStep(map);
  if (
    ![map.origin, ...map.steps].flat().every((each) => Math.abs(each) <= limits.coordinate) ||
    side < limits.smallestVoxel
  )
    throw new InputError(
      `its transform is damaged, or past the limits of ${limits.smallestVoxel} to ${limits.coordinate}`,
    );
  const [u, v, w] = map.steps;
  const cross = (a: Vec3, b: Vec3): Vec3 =>
    perAxis((k) => a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3]);
  const determinant = cross(v, w).reduce((sum, each, axis) => sum + each * u[axis], 0);
  const [first, second, third] = [cross(v, w), cross(w, u), cross(u, v)].map((row) =>
    perAxis((axis) => row[axis] / determinant),
  );
  if (![first, second, third].every((row) => Math.hypot(...row) * side <= FLATTEST))
    throw new InputError('its transform flattens the voxels');
  return [first, second, third];
}

/** Turned a quarter about x, from y-up to z-up for 1 and back for −1, and scaled about the origin. */
export function movedMap({ steps, origin }: IndexMap, turn: number, scale: number): IndexMap {
  const move = ([x, y, z]: Vec3): Vec3 => [
    scale * x,
    scale * (turn ? 0 - turn * z : y),
    scale * (turn ? 0 + turn * y : z),
  ];
  return { steps: [move(steps[0]), move(steps[1]), move(steps[2])], origin: move(origin) };
}

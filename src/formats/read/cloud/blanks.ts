import { InputError } from '../../../core/errors.ts';
import { formatCount } from '../../../core/format-count.ts';
import type { Task } from '../../../core/task.ts';
import { indicesWhere } from '../../../geometry/gather.ts';
import { isCloud, type Geometry } from '../../../geometry/geometry.ts';
import { select } from '../../../geometry/select.ts';
import { coordinateFault, isCoordinate } from '../refusals.ts';

/** Whether a reader may pass this on. A scanner writes NaN or infinity for a pixel with no depth, but a query has no use for it. */
export function isCloudCoordinate(value: number, positionsOnly: boolean | undefined): boolean {
  return isCoordinate(value) || (!positionsOnly && !Number.isFinite(value));
}

/** `place` names where a point is in the file, from its index. */
export function checkCloud(
  positions: Float64Array,
  positionsOnly: boolean | undefined,
  place: (point: number) => string,
): void {
  for (let at = 0; at < positions.length; at++) {
    if (!isCloudCoordinate(positions[at], positionsOnly))
      throw new InputError(`${place(Math.floor(at / 3))}: ${coordinateFault(positions[at])}`);
  }
}

/** A cloud without the points that have no place. */
export function withoutBlanks(geometry: Geometry, task: Task): Geometry {
  const { positions } = geometry;
  if (!isCloud(geometry)) return geometry;
  let sum = 0;
  for (let at = 0; at < positions.length; at++) sum += positions[at];
  if (Number.isFinite(sum)) return geometry;
  const count = positions.length / 3;
  const points = indicesWhere(count, (point) =>
    Number.isFinite(positions[3 * point] + positions[3 * point + 1] + positions[3 * point + 2]),
  );
  if (points.length === 0) throw new InputError('it holds no points: each has a coordinate that is NaN or infinite');
  task.note(
    `Left out ${formatCount(count - points.length)} of ${formatCount(count)} points, which have no place (NaN, infinite or empty)`,
  );
  return select(geometry, { points });
}

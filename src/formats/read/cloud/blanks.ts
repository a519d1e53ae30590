import { InputError } from '../../../core/errors.ts';
import { formatCount } from '../../../core/format-count.ts';
import { blankRowsNote, markBlankRows, placedPoints } from '../../../geometry/blank-rows.ts';
import { isCloud, type Geometry } from '../../../geometry/geometry.ts';
import { select } from '../../../geometry/select.ts';
import type { ReadContext } from '../reader.ts';
import { coordinateFault, isCoordinate, NothingInFile } from '../refusals.ts';

/** Whether a reader may pass this on. A scanner writes NaN or infinity for a pixel with no depth. */
export function isCloudCoordinate(value: number): boolean {
  return isCoordinate(value) || !Number.isFinite(value);
}

/** `place` names where a point is in the file, from its index. */
export function checkCloud(positions: Float64Array, place: (point: number) => string): void {
  for (let at = 0; at < positions.length; at++) {
    if (!isCloudCoordinate(positions[at]))
      throw new InputError(`${place(Math.floor(at / 3))}: ${coordinateFault(positions[at])}`);
  }
}

/** A cloud without the points that have no place. Among query points, their rows are recorded. */
export function withoutBlanks(geometry: Geometry, { task, positionsOnly }: ReadContext): Geometry {
  const { positions } = geometry;
  if (!isCloud(geometry)) return geometry;
  let sum = 0;
  for (let at = 0; at < positions.length; at++) sum += positions[at];
  if (Number.isFinite(sum)) return geometry;
  const count = positions.length / 3;
  const points = placedPoints(positions);
  if (points.length === 0) throw new NothingInFile('it holds no points: each has a coordinate that is NaN or infinite');
  const placed = select(geometry, { points });
  if (positionsOnly) {
    task.note(blankRowsNote(points.length, count));
    return markBlankRows(placed, points, count);
  }
  task.note(
    `Left out ${formatCount(count - points.length)} of ${formatCount(count)} points, which have no place (NaN, infinite or empty)`,
  );
  return placed;
}

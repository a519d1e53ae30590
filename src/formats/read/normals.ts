import { formatCount } from '../../core/format-count.ts';
import type { Task } from '../../core/task.ts';
import { attribute, withAttributes } from '../../geometry/attributes.ts';
import { isCloud, type Geometry } from '../../geometry/geometry.ts';

/** Gives a cloud its normals, made unit in place. Scanners write zeros or NaN where they have none. */
export function withNormals(geometry: Geometry, normals: Float32Array | undefined, task: Task): Geometry {
  if (!normals || !isCloud(geometry) || normals.length !== geometry.positions.length) return geometry;
  let missing = 0;
  for (let i = 0; i < normals.length; i += 3) {
    const length = Math.sqrt(normals[i] ** 2 + normals[i + 1] ** 2 + normals[i + 2] ** 2);
    const usable = length > 0 && length < Infinity;
    // A pixel with no depth is left out later.
    if (!usable && Number.isFinite(geometry.positions[i + 2])) missing++;
    for (let axis = i; axis < i + 3; axis++) normals[axis] = usable ? normals[axis] / length : 0;
  }
  const count = normals.length / 3;
  if (missing === 0) return withAttributes(geometry, attribute('point', 'normal', normals, 3));
  const share = `${formatCount(missing)} of ${formatCount(count)} points have no normal`;
  if (missing > count / 100) {
    if (missing < count) task.note(`${share}, so the file's normals are not used`);
    return geometry;
  }
  task.note(`${share}, and add nothing to the winding number`);
  return withAttributes(geometry, attribute('point', 'normal', normals, 3));
}

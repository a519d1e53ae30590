import type { Compute } from '../../compute/compute.ts';
import { createTask, type Task } from '../../core/task.ts';
import type { Field } from '../../field/field.ts';
import type { Geometry } from '../../geometry/geometry.ts';
import { joinGeometry } from '../../geometry/join-geometry.ts';
import { repair } from '../../geometry/repair.ts';
import { windingField } from '../../solid/winding-field.ts';
import { defaultSumOptions } from '../../summation/options.ts';

/** The winding number of meshes for which the graph has no field, as a node that repairs and solidifies sees it. */
export async function looseField(
  meshes: readonly Geometry[],
  repaired: boolean,
  compute: Compute,
  task: Task,
): Promise<Field> {
  // The node has told of the repairs already.
  const silent = createTask({ breathe: () => task.pause() });
  const mended: Geometry[] = [];
  for (const mesh of meshes) mended.push(repaired ? await repair(mesh, compute.repair, silent) : mesh);
  return windingField(mended.length === 1 ? mended[0] : joinGeometry(mended), defaultSumOptions, compute);
}

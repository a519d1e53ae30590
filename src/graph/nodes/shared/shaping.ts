import type { Task } from '../../../core/task.ts';
import type { Volume } from '../../../volume/volume.ts';

/** A length that suits a volume of any size, for parameters left at zero. */
export function automaticLength({ grid }: Volume): number {
  return Math.max(Math.max(...grid.size) / 50, 2) * grid.voxelSize;
}

/** The output of a shaping node, which says `why` if nothing is left of the solid. */
export async function shaped(volume: Volume, task: Task, why: string): Promise<{ volume: Volume }> {
  const { isEmpty } = await import('../../../volume/ops/emptiness.ts');
  if (isEmpty(volume)) task.warn(`The volume is empty: ${why}`);
  return { volume };
}

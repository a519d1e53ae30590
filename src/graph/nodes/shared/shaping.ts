import type { Task } from '../../../core/task.ts';
import type { Operation } from '../../../volume/channels/carry.ts';
import type { Volume } from '../../../volume/volume.ts';
import type { NodeContext } from '../../define-node.ts';

/** A length that suits a volume of any size, for a parameter left at zero. The editor shows it there. */
export function automaticLength({ grid }: Volume, parameter: string, task: Task): number {
  const length = Math.max(Math.max(...grid.size) / 50, 2) * grid.voxelSize;
  task.state(parameter, String(Number(length.toPrecision(3))));
  return length;
}

/** The output of a node that shaped `inputs`, with their channels. It says `why` if nothing is left of the solid. */
export async function shaped(
  volume: Volume,
  inputs: readonly Volume[],
  { compute, task }: NodeContext,
  why: string,
  operation: Operation = 'union',
): Promise<{ volume: Volume }> {
  const { isEmpty } = await import('../../../volume/ops/emptiness.ts');
  if (isEmpty(volume)) task.warn(`The volume is empty: ${why}`);
  if (!inputs.some(({ channels }) => channels?.length)) return { volume };
  const { carryChannels } = await import('../../../volume/channels/carry.ts');
  return { volume: carryChannels(volume, inputs, operation, compute.mesh) };
}

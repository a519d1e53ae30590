import type { Operation } from '../../../volume/channels/carry.ts';
import type { Volume } from '../../../volume/volume.ts';
import type { NodeContext } from '../../define-node.ts';

/** A length that suits a volume of any size, for parameters left at zero. */
export function automaticLength({ grid }: Volume): number {
  return Math.max(Math.max(...grid.size) / 50, 2) * grid.voxelSize;
}

/** The output of a node that shaped `inputs`, with their channels. It says `why` if nothing is left of the solid. */
export async function shaped(
  volume: Volume,
  inputs: readonly Volume[],
  { task }: NodeContext,
  why: string,
  operation: Operation = 'union',
): Promise<{ volume: Volume }> {
  const { isEmpty } = await import('../../../volume/ops/emptiness.ts');
  if (isEmpty(volume)) task.warn(`The volume is empty: ${why}`);
  if (!inputs.some(({ channels }) => channels?.length)) return { volume };
  const { carryChannels } = await import('../../../volume/channels/carry.ts');
  return { volume: carryChannels(volume, inputs, operation) };
}

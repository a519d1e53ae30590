import { defineNode, field, number, volume } from '../define-node.ts';
import { shaped } from './shared/shaping.ts';

export const offsetNode = defineNode({
  id: 'offset',
  label: 'Offset',
  category: 'Volume',
  description: 'Grows or shrinks a solid, by any distance.',
  keywords: 'grow shrink dilate erode inflate displace',
  inputs: {
    volume: volume(),
    amount: field({ optional: true, description: 'Takes the place of Distance, to vary it from place to place.' }),
  },
  outputs: { volume: volume() },
  parameters: {
    distance: number({
      default: 0,
      unit: 'units',
      description: 'How far the surface moves outward. Negative: inward.',
    }),
  },
  async evaluate(inputs, { distance }, context) {
    const { compute, task } = context;
    const { offsetVolume } = await import('../../volume/ops/offset.ts');
    return shaped(
      await offsetVolume(inputs.volume, inputs.amount ?? distance, compute.voxels, task),
      [inputs.volume],
      context,
      'no part is thick enough for this distance',
    );
  },
});

import { defineNode, field, number, volume } from '../define-node.ts';
import { automaticLength, shaped } from './shared/shaping.ts';

export const smoothNode = defineNode({
  id: 'smooth',
  label: 'Smooth',
  category: 'Volume',
  description: 'Takes noise off a solid and rounds its edges. Flat faces stay in place.',
  keywords: 'blur round soften',
  inputs: {
    volume: volume(),
    amount: field({ optional: true, description: 'Takes the place of Radius, to vary it from place to place.' }),
  },
  outputs: { volume: volume() },
  parameters: {
    radius: number({
      default: 0,
      min: 0,
      unit: 'units',
      zero: 'automatic',
      description:
        'Details smaller than about this go. Automatic is a fiftieth of the longest side, and at least two voxels.',
    }),
  },
  async evaluate(inputs, { radius }, context) {
    const { compute, task } = context;
    const { smoothVolume } = await import('../../volume/ops/smooth.ts');
    const smoothed = await smoothVolume(
      inputs.volume,
      inputs.amount ?? (radius || automaticLength(inputs.volume, 'radius', context.task)),
      compute.voxels,
      task,
    );
    return shaped(smoothed, [inputs.volume], context, 'every part is thinner than the radius');
  },
});

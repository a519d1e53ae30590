import { choice, defineNode, field, number, volume } from '../define-node.ts';
import { automaticLength, shaped } from './shared/shaping.ts';

export const shellNode = defineNode({
  id: 'shell',
  label: 'Shell',
  category: 'Volume',
  description: 'Hollows a solid, leaving a wall.',
  keywords: 'hollow solidify thicken',
  inputs: {
    volume: volume(),
    amount: field({ optional: true, description: 'Takes the place of Thickness, to vary it from place to place.' }),
  },
  outputs: { volume: volume() },
  parameters: {
    thickness: number({
      default: 0,
      min: 0,
      unit: 'units',
      zero: 'automatic',
      description: 'Of the wall. Automatic is a fiftieth of the longest side, and at least two voxels.',
    }),
    side: choice({
      choices: ['inside', 'outside', 'both'],
      default: 'inside',
      description: 'On which side of the surface the wall lies. Inside keeps the outer shape.',
    }),
  },
  async evaluate(inputs, { thickness, side }, context) {
    const { compute, task } = context;
    const { shellVolume } = await import('../../volume/ops/shell.ts');
    const options = {
      thickness: inputs.amount ?? (thickness || automaticLength(inputs.volume, 'thickness', task)),
      side,
    };
    return shaped(
      await shellVolume(inputs.volume, options, compute.voxels, task),
      [inputs.volume],
      context,
      'no voxel lies within the wall',
    );
  },
});

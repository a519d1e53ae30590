import { limits } from '../../core/limits.ts';
import { boundsOf, longestSide } from '../../geometry/bounds.ts';
import { boolean, defineNode, geometry, integer, number } from '../define-node.ts';

export const cutOutNode = defineNode({
  id: 'cut-out',
  label: 'Cut Out',
  category: 'Geometry',
  description:
    "Removes what a material's alpha makes clear, such as the gaps between leaves. Turn on Colour in Import.",
  keywords: 'alpha mask transparent foliage',
  inputs: { geometry: geometry() },
  outputs: { geometry: geometry() },
  parameters: {
    cutOut: boolean({ default: true, advanced: true, description: 'Texels that alpha removes make no voxels.' }),
    detail: integer({
      default: 128,
      min: 1,
      max: limits.resolution,
      when: { length: [0] },
      description: 'Pieces across the longest side of the geometry. Use the resolution of the volume.',
    }),
    length: number({
      default: 0,
      min: 0,
      unit: 'units',
      zero: 'automatic',
      description: 'The size of the smallest pieces, instead of the detail.',
    }),
  },
  async evaluate(inputs, { cutOut: wanted, detail, length }, { task }) {
    if (!wanted || !inputs.geometry.materials?.some(({ cutOff }) => cutOff !== undefined)) return inputs;
    const { cutOut } = await import('../../volume/channels/cut-out.ts');
    const longest = longestSide(boundsOf(inputs.geometry));
    const finest = Math.max(length || longest / detail, longest / limits.resolution);
    return { geometry: await cutOut(inputs.geometry, finest, task) };
  },
});

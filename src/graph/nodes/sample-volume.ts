import { choice, defineNode, field, volume } from '../define-node.ts';

export const sampleVolumeNode = defineNode({
  id: 'sample-volume',
  label: 'Sample Volume',
  category: 'Field',
  description: "Reads a volume's values at any point. Distances are true only within its band.",
  inputs: { volume: volume() },
  outputs: { field: field() },
  parameters: {
    interpolation: choice({
      choices: ['linear', 'nearest'],
      default: 'linear',
      description: 'Blends the eight voxels around a point, or takes the nearest.',
    }),
  },
  async evaluate(inputs, { interpolation }) {
    const { volumeField } = await import('../../volume/ops/sample-volume.ts');
    return { field: volumeField(inputs.volume, interpolation) };
  },
});

import { defineNode, field, integer, number } from '../define-node.ts';

export const noiseNode = defineNode({
  id: 'noise',
  label: 'Noise',
  category: 'Field',
  description: 'Smooth random bumps without end, in layers of finer and finer detail.',
  keywords: 'simplex perlin fractal texture random',
  inputs: {},
  outputs: { field: field(), vector: field({ width: 3, description: 'Three noises, to displace a field with.' }) },
  parameters: {
    size: number({ default: 1, min: 1e-12, unit: 'units', description: 'About the width of the largest bumps.' }),
    amplitude: number({ default: 0.1, min: 0, description: 'Values lie between this and its negative.' }),
    detail: integer({ default: 3, min: 1, max: 12, description: 'Layers, each half the size of the last.' }),
    roughness: number({ default: 0.5, min: 0, max: 1, description: 'How strong each layer is against the last.' }),
    seed: integer({ default: 0, min: 0, description: 'Another seed gives other bumps.' }),
  },
  evaluate: async (_, parameters) => (await import('../../field/noise.ts')).noiseFields(parameters),
});

import { defineNode, field, geometry, text } from '../define-node.ts';

export const sampleNearestNode = defineNode({
  id: 'sample-nearest',
  label: 'Sample Nearest Surface',
  category: 'Field',
  description: 'Reads an attribute at the nearest place on a mesh, curves or a cloud.',
  keywords: 'transfer color closest',
  inputs: { geometry: geometry() },
  outputs: { field: field({ width: 'any' }) },
  parameters: {
    attribute: text({
      default: 'colour',
      description: 'Its name. Colour is the base colour, with textures, and part is the number of the part.',
    }),
  },
  async evaluate(inputs, { attribute }, { compute }) {
    const { nearestAttribute } = await import('../../volume/channels/fields.ts');
    return { field: nearestAttribute(inputs.geometry, attribute, compute.channels) };
  },
});

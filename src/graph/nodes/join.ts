import { defineNode, geometry } from '../define-node.ts';

export const joinNode = defineNode({
  id: 'join',
  label: 'Join',
  category: 'Geometry',
  description: 'Puts meshes and curves together, or point clouds together. Parts keep their names.',
  keywords: 'merge combine',
  inputs: {
    a: geometry(),
    b: geometry({ optional: true }),
    c: geometry({ optional: true }),
    d: geometry({ optional: true }),
  },
  outputs: { geometry: geometry() },
  parameters: {},
  async evaluate({ a, b, c, d }) {
    const { joinGeometry } = await import('../../geometry/join-geometry.ts');
    return { geometry: joinGeometry([a, b, c, d].filter((piece) => piece !== undefined)) };
  },
});

import { defineNode, geometry } from '../define-node.ts';

export const repairNode = defineNode({
  id: 'repair',
  label: 'Repair',
  category: 'Geometry',
  description: 'Welds a mesh, closes its cracks, removes doubled faces and inner walls, and turns its faces outward.',
  traits: ['repairs'],
  inputs: { geometry: geometry() },
  outputs: { geometry: geometry() },
  parameters: {},
  async evaluate(inputs, _, { compute, task }) {
    const { repair } = await import('../../geometry/repair.ts');
    return { geometry: await repair(inputs.geometry, compute.repair, task) };
  },
});

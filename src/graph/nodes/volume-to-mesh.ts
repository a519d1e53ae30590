import { choice, defineNode, geometry, number, volume } from '../define-node.ts';

export const volumeToMeshNode = defineNode({
  id: 'volume-to-mesh',
  label: 'Volume to Mesh',
  category: 'Volume',
  description: "Makes a closed, outward-facing mesh of a volume's surface.",
  inputs: { volume: volume() },
  outputs: { geometry: geometry({ label: 'Mesh' }) },
  parameters: {
    surface: choice({
      choices: ['automatic', 'level'],
      default: 'automatic',
      description: "The solid's own surface, or where the volume has a given value.",
    }),
    level: number({ default: 0, when: { surface: ['level'] }, description: 'The value at the surface.' }),
  },
  async evaluate(inputs, { surface, level }, { task }) {
    const { volumeToMesh } = await import('../../volume/mesh/marching-cubes.ts');
    const mesh = await volumeToMesh(inputs.volume, surface === 'level' ? { level } : {}, task);
    if (mesh.triangles.length === 0) task.warn('The mesh is empty: no voxel of the volume is inside');
    return { geometry: mesh };
  },
});

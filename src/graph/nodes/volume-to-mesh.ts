import { choice, defineNode, geometry, number, volume } from '../define-node.ts';
import { meshingParameters } from './shared/surface-parameters.ts';

export const volumeToMeshNode = defineNode({
  id: 'volume-to-mesh',
  label: 'Volume to Mesh',
  category: 'Volume',
  keywords: 'remesh decimate simplify marching cubes',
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
    ...meshingParameters,
  },
  async evaluate(inputs, { surface, level, ...options }, { compute, task }) {
    const { surfaceMesh } = await import('../../volume/mesh/surface-mesh.ts');
    const mesh = await surfaceMesh(
      inputs.volume,
      { ...options, level: surface === 'level' ? level : undefined },
      compute,
      task,
    );
    if (mesh.triangles.length === 0) task.warn('The mesh is empty: no voxel of the volume is inside');
    return { geometry: mesh };
  },
});

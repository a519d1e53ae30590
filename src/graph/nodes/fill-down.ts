import { isCloud } from '../../geometry/geometry.ts';
import { defineNode, geometry, number } from '../define-node.ts';

export const fillDownNode = defineNode({
  id: 'fill-down',
  label: 'Fill Down',
  category: 'Geometry',
  description:
    'Turns a scan of terrain into a closed mesh: all that lies under its points, down to a flat base. A mesh passes through.',
  keywords: 'terrain height field heightmap base plinth lidar',
  inputs: { geometry: geometry() },
  outputs: { geometry: geometry() },
  parameters: {
    baseDepth: number({
      default: 0,
      min: 0,
      zero: 'auto',
      unit: 'length',
      description: "How far the base lies under the lowest point. Automatic is a fiftieth of the terrain's length.",
    }),
  },
  async evaluate(inputs, { baseDepth }, { task }) {
    if (!isCloud(inputs.geometry)) {
      task.warn('Only a point cloud is filled down, so the mesh is left as it is');
      return inputs;
    }
    const { fillDown } = await import('../../geometry/scan/fill-down.ts');
    return { geometry: await fillDown(inputs.geometry, baseDepth, task) };
  },
});

import { isCloud } from '../../geometry/geometry.ts';
import { pointRoles } from '../../geometry/scan/hints.ts';
import { boolean, choice, defineNode, geometry } from '../define-node.ts';

export const cleanPointsNode = defineNode({
  id: 'clean-points',
  label: 'Clean Points',
  category: 'Geometry',
  description:
    "Leaves out a scan's strays and pixels with no depth, and says what its points are. A mesh passes through.",
  keywords: 'scan cloud outliers lidar denoise',
  inputs: { geometry: geometry() },
  outputs: { geometry: geometry() },
  parameters: {
    points: choice({
      choices: pointRoles,
      default: 'auto',
      description:
        'What the points of a cloud are: the skin of a body, sheets with no inside, or particles that fill a body.',
    }),
    keepStrays: boolean({ default: false, description: 'Keeps the points at 0 0 0, and those far from all others.' }),
    estimateNormals: boolean({
      default: false,
      description: "Works out a cloud's normals from its points, whatever the file says.",
    }),
  },
  async evaluate(inputs, parameters, { task }) {
    if (!isCloud(inputs.geometry)) return inputs;
    const { cleanPoints } = await import('../../geometry/scan/clean-points.ts');
    return { geometry: await cleanPoints(inputs.geometry, parameters, task) };
  },
});

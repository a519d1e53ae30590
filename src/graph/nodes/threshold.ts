import { choice, defineNode, field, volume } from '../define-node.ts';
import { bandParameter, gridParameters } from './shared/grid-parameters.ts';
import { levelParameter, ruleParameter, thicknessParameter } from './shared/side-parameters.ts';

export const thresholdNode = defineNode({
  id: 'threshold',
  label: 'Threshold',
  category: 'Volume',
  description: 'Decides which voxels are inside, and makes a volume of that solid.',
  inputs: { field: field() },
  outputs: { volume: volume() },
  parameters: {
    kind: choice({
      choices: ['sdf', 'occupancy', 'fog'],
      default: 'sdf',
      description: 'Signed distances, 0 or 1 for each voxel, or a density that rises from 0 to 1 within the band.',
    }),
    ...gridParameters,
    band: { ...bandParameter, when: { kind: ['sdf', 'fog'] } },
    rule: ruleParameter,
    level: levelParameter,
    thickness: thicknessParameter,
  },
  async evaluate(inputs, { kind, rule, level, thickness, ...parameters }, context) {
    const { threshold } = await import('../../volume/threshold.ts');
    const band = kind === 'occupancy' ? bandParameter.default : parameters.band || Infinity;
    if (kind === 'sdf' && band < 1)
      context.task.warn('A band of less than one voxel is too narrow to hold the surface');
    const grid = context.layGrid(inputs.field.bounds, { ...parameters, band, margin: thickness / 2 });
    return {
      volume: await threshold(
        inputs.field,
        grid,
        { kind, rule, level, band, thickness },
        context.compute,
        context.task,
      ),
    };
  },
});

import { checkOneNumber } from '../../field/field.ts';
import { defineNode, field, volume } from '../define-node.ts';
import { bandParameter, likeInput, placedGridParameters } from './shared/grid-parameters.ts';
import { bandFor, kindParameter, levelParameter, solidOptionsOf, solidParameters } from './shared/side-parameters.ts';

export const thresholdNode = defineNode({
  id: 'threshold',
  label: 'Threshold',
  category: 'Volume',
  description: 'Decides which voxels are inside, and makes a volume of that solid.',
  traits: ['solidifies', 'windowed'],
  inputs: { field: field(), like: likeInput },
  outputs: { volume: volume() },
  parameters: {
    kind: kindParameter,
    ...placedGridParameters,
    band: { ...bandParameter, when: { kind: ['sdf', 'fog'] } },
    ...solidParameters,
    level: levelParameter,
  },
  async evaluate(inputs, parameters, context) {
    const { marginFor, threshold, warnIfCutOff } = await import('../../volume/threshold.ts');
    checkOneNumber(inputs.field, 'Threshold');
    const { kind, level } = parameters;
    const band = bandFor(parameters, context.task);
    const solid = solidOptionsOf(parameters);
    const margin = marginFor(inputs.field, { ...solid, level });
    const grid = context.layGrid(inputs.field.bounds, { ...parameters, band, margin, like: inputs.like?.grid });
    const made = await threshold(inputs.field, grid, { ...solid, kind, level, band }, context.compute, context.task);
    if (!inputs.like && !context.isWindow && parameters.grid !== 'box' && parameters.padding > 0)
      warnIfCutOff(inputs.field, level, made, context.task);
    return { volume: made };
  },
});

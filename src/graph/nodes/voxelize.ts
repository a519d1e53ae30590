import { checkOneNumber } from '../../field/field.ts';
import { defineNode, field, volume } from '../define-node.ts';
import { bandParameter, likeInput, placedGridParameters } from './shared/grid-parameters.ts';

export const voxelizeNode = defineNode({
  id: 'voxelize',
  label: 'Voxelize',
  category: 'Volume',
  description: "Stores a field's own values at the centres of voxels.",
  inputs: { field: field(), like: likeInput },
  outputs: { volume: volume() },
  parameters: { ...placedGridParameters, band: { ...bandParameter, default: 0 } },
  async evaluate(inputs, parameters, context) {
    const { voxelize } = await import('../../volume/voxelize.ts');
    checkOneNumber(inputs.field, 'Voxelize');
    const band = parameters.band || Infinity;
    const grid = context.layGrid(inputs.field.bounds, {
      ...parameters,
      band,
      like: inputs.like?.grid,
      margin: inputs.field.overhang,
    });
    return { volume: await voxelize(inputs.field, grid, { band }, context.compute, context.task) };
  },
});

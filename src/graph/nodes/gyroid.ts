import { defineNode, field } from '../define-node.ts';
import { cellSizeParameter, thicknessOf } from './shared/pattern-parameters.ts';

export const gyroidNode = defineNode({
  id: 'gyroid',
  label: 'Gyroid',
  category: 'Field',
  description: "An endless wavy wall, below zero inside. Field Math's Maximum cuts it to a solid.",
  keywords: 'infill tpms minimal surface lattice',
  inputs: {},
  outputs: { field: field() },
  parameters: { cellSize: cellSizeParameter, thickness: thicknessOf('wall') },
  async evaluate(_, parameters) {
    const { gyroidField } = await import('../../field/lattices.ts');
    return { field: gyroidField(parameters) };
  },
});

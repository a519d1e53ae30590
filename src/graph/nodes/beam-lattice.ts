import { choice, defineNode, field } from '../define-node.ts';
import { cellSizeParameter, thicknessOf } from './shared/pattern-parameters.ts';

export const beamLatticeNode = defineNode({
  id: 'beam-lattice',
  label: 'Beam Lattice',
  category: 'Field',
  description: "The distance to an endless frame of round beams. Field Math's Maximum cuts it to a solid.",
  keywords: 'infill struts truss',
  inputs: {},
  outputs: { field: field() },
  parameters: {
    pattern: choice({
      choices: ['cubic', 'body-centred', 'octet'],
      default: 'cubic',
      description:
        "Beams along a cube's edges, from its corners to its centre, or between the centres of its faces and its corners.",
    }),
    cellSize: cellSizeParameter,
    thickness: thicknessOf('beams'),
  },
  async evaluate(_, parameters) {
    const { beamLatticeField } = await import('../../field/lattices.ts');
    return { field: beamLatticeField(parameters.pattern, parameters) };
  },
});

import { boundsOf, longestSide } from '../../geometry/bounds.ts';
import { defineNode, geometry, number } from '../define-node.ts';
import { sumOptionsOf, sumOutputs, sumParameters, withError } from './shared/sum-parameters.ts';

/** The automatic sharpness, times the geometry's longest side. */
const RELATIVE_SHARPNESS = 100;

export const smoothDistanceNode = defineNode({
  id: 'smooth-distance',
  label: 'Smooth Distance',
  category: 'Field',
  description: 'A distance to points that has no creases: −log(Σ m exp(−sharpness r)) / sharpness.',
  inputs: { geometry: geometry({ description: 'Points with masses. Faces and curves are sampled first.' }) },
  outputs: sumOutputs,
  parameters: {
    sharpness: number({
      default: 0,
      min: 0,
      unit: '1/units',
      zero: 'automatic',
      description: `More is nearer to the true distance. Automatic is ${RELATIVE_SHARPNESS} over the longest side.`,
    }),
    ...sumParameters,
  },
  async evaluate(inputs, { sharpness, ...parameters }, { compute }) {
    const { sumField } = await import('../../field/sum-field.ts');
    sharpness ||= RELATIVE_SHARPNESS / (longestSide(boundsOf(inputs.geometry)) || 1);
    return withError(
      sumField(inputs.geometry, { name: 'smooth-distance', sharpness }, sumOptionsOf(parameters), compute.backend),
    );
  },
});

import { createNoise3D } from 'simplex-noise';
import { randomFraction } from '../geometry/random-fraction.ts';
import { analyticField, type Component } from './analytic.ts';
import type { Field } from './field.ts';

export interface NoiseOptions {
  /** About the distance from one of the largest bumps to the next. */
  readonly size: number;
  /** Values lie within ± this. */
  readonly amplitude: number;
  /** Layers, each half the size of the last. */
  readonly detail: number;
  /** The strength of each layer against the last. */
  readonly roughness: number;
  readonly seed: number;
}

/** The steepest that simplex noise gets is about 6.5. The rest allows for its slight steps between simplices. */
const STEEPNESS = 8;
/** Moves each layer, as all are zero at their origin. */
const SHIFT = 17.31;

/** Fractal simplex noise: one number, and a vector of three that have nothing to do with each other. */
export function noiseFields(options: NoiseOptions): { field: Field; vector: Field } {
  const { size, amplitude, detail, roughness, seed } = options;
  const strengths = Array.from({ length: detail }, (_, layer) => roughness ** layer);
  const total = strengths.reduce((sum, strength) => sum + strength);
  const weights = Float64Array.from(strengths, (strength) => (amplitude * strength) / total);

  let draws = 0;
  const components = [0, 1, 2].map((): Component => {
    const noise = createNoise3D(() => randomFraction(seed, draws++));
    return (x, y, z) => {
      let sum = 0;
      for (let layer = 0, scale = 1 / size; layer < detail; layer++, scale *= 2) {
        const shift = SHIFT * (layer + 1);
        sum += weights[layer] * noise(x * scale + shift, y * scale + 2 * shift, z * scale + 3 * shift);
      }
      return sum;
    };
  });
  const steepness = weights.reduce((sum, weight, layer) => sum + (STEEPNESS * weight * 2 ** layer) / size, 0);
  const traits = { quantity: 'value', steepness, range: [-amplitude, amplitude] } as const;
  return { field: analyticField(traits, components[0]), vector: analyticField(traits, ...components) };
}

import { roulettes } from '../../../compute/backend.ts';
import type { Field } from '../../../field/field.ts';
import {
  defaultSumOptions as defaults,
  methodChoices,
  MOST_PATHS,
  type SumOptions,
} from '../../../summation/options.ts';
import { boolean, choice, field, integer, number, type ParametersOf } from '../../define-node.ts';

const stochastic = { method: ['stochastic'] };

/** What every node that sums over sources takes. */
export const sumParameters = {
  method: choice({
    choices: methodChoices,
    default: 'auto',
    description: 'How the sum is made. Auto picks by cost; exact adds up every source.',
  }),
  tolerance: number({
    default: 0,
    min: 0,
    zero: 'off',
    advanced: true,
    description: 'Refines each value until its estimated error is below this.',
  }),
  beta: number({
    default: defaults.beta,
    min: 0.1,
    advanced: true,
    when: { method: ['auto', 'barnes-hut'] },
    description: 'Barnes-Hut: a cell counts as far at this many times its diagonal. More is slower and more exact.',
  }),
  order: choice({
    choices: ['auto', '0', '1', '2'],
    default: 'auto',
    advanced: true,
    when: { method: ['auto', 'barnes-hut', 'stochastic'] },
    description: 'Moments kept for a cell of the tree: 0 is a single aggregate.',
  }),
  paths: integer({
    default: defaults.paths,
    min: 1,
    max: MOST_PATHS,
    when: stochastic,
    description: 'Stochastic: paths for each subdomain. Four times as many halve the noise.',
  }),
  frontier: number({
    default: defaults.frontier,
    min: 0,
    advanced: true,
    when: stochastic,
    description: 'Stochastic: a subdomain nearer than this many times its diagonal is replaced by its children.',
  }),
  roulette: choice({
    choices: roulettes,
    default: defaults.roulette,
    advanced: true,
    when: stochastic,
    description: 'Stochastic: when a path goes on. Ratio is best; the others are there to compare with.',
  }),
  shuffle: boolean({
    default: defaults.shuffle,
    advanced: true,
    when: stochastic,
    description:
      'Stochastic: deals the places to packets at random, so that errors look like noise and not like blocks.',
  }),
  seed: integer({
    default: defaults.seed,
    min: 0,
    max: 2 ** 32 - 1,
    advanced: true,
    when: stochastic,
    description: 'The same seed gives the same result.',
  }),
};

export function sumOptionsOf({ order, ...parameters }: ParametersOf<typeof sumParameters>): SumOptions {
  return { ...defaults, ...parameters, order: order === 'auto' ? order : (Number(order) as 0 | 1 | 2) };
}

export const sumOutputs = {
  field: field(),
  error: field({ label: 'Standard Error', description: 'Of the stochastic method; zero for the others.' }),
};

/** A field beside the field of its standard errors. */
export function withError(sum: Field): { field: Field; error: Field } {
  const error: Field = {
    quantity: 'value',
    width: 1,
    bounds: sum.bounds,
    steepness: Infinity,
    stochastic: false,
    async sample(points, task, options) {
      const errors = sum.stochastic
        ? (await sum.sample(points, task, { coherent: options?.coherent, errors: true })).errors
        : undefined;
      return { values: errors ?? new Float32Array(points.length / 3) };
    },
  };
  return { field: sum, error };
}

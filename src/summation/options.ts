import { methods, type Roulette } from '../compute/backend.ts';

export const methodChoices = ['auto', ...methods] as const;
export type MethodChoice = (typeof methodChoices)[number];

export const orderChoices = ['auto', 0, 1, 2] as const;
export type OrderChoice = (typeof orderChoices)[number];

/** How a field is summed. docs/internals/summation.md explains each. */
export interface SumOptions {
  /** `auto` takes the cheaper of `exact` and `barnes-hut`. */
  readonly method: MethodChoice;
  /** Barnes-Hut: a node is far when distance / box diagonal ≥ beta. Above 0. */
  readonly beta: number;
  /** Moments kept for a node: 0 is the paper's single aggregate. `auto` takes the order that suits the method. */
  readonly order: OrderChoice;
  /** Stochastic: paths for each subdomain, from 1 to `MOST_PATHS`. */
  readonly paths: number;
  /** Stochastic: a subdomain whose far-field ratio is below this is replaced by its children. 0 is the paper's. */
  readonly frontier: number;
  /** Stochastic: when a path goes on. */
  readonly roulette: Roulette;
  /** Stochastic: deal the queries to packets at random, so that errors look like noise and not like blocks. Slower. */
  readonly shuffle: boolean;
  /** Stochastic: a whole number. The same seed gives the same bytes. */
  readonly seed: number;
  /** Refine each value until its estimated error is below this, in the field's units. 0 is off. */
  readonly tolerance: number;
}

export const MOST_PATHS = 65_536;

export const defaultSumOptions: SumOptions = {
  method: 'auto',
  beta: 2,
  order: 'auto',
  paths: 1,
  frontier: 0.75,
  roulette: 'ratio',
  shuffle: false,
  seed: 0,
  tolerance: 0,
};

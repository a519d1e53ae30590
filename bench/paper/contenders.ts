import type { Curve } from './plot.ts';
import { OUR_BARNES_HUT, OUR_STOCHASTIC, PAPER_BARNES_HUT, PAPER_STOCHASTIC, type Choice } from './trial.ts';

export interface Contender extends Omit<Curve, 'points'> {
  readonly choice: Choice;
}

/** The paper's two methods, then the same two with Windvox's defaults. */
export const contenders: readonly Contender[] = [
  { name: 'Barnes-Hut, order 0', colour: '#d9730d', choice: PAPER_BARNES_HUT },
  { name: 'Stochastic, frontier 0', colour: '#1a7f5a', choice: PAPER_STOCHASTIC },
  { name: 'Barnes-Hut, default', colour: '#d9730d', dashed: true, choice: OUR_BARNES_HUT },
  { name: 'Stochastic, default', colour: '#1a7f5a', dashed: true, choice: OUR_STOCHASTIC },
];

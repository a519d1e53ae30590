import { roulettes, type Kernel } from '../compute/backend.ts';
import { kernelParameters, parameterOf, sumKernels } from '../compute/sum-kernels.ts';
import { InputError } from '../core/errors.ts';
import { methodChoices, MOST_PATHS, orderChoices, type SumOptions } from './options.ts';

export function checkOptions(kernel: Kernel, options: SumOptions): void {
  const { parameter } = sumKernels[kernel.name];
  const value = parameterOf(kernel);
  if (kernelParameters[parameter].mayBeZero) demand(parameter, value, value >= 0, '0 or more');
  else demand(parameter, value, value > 0, 'a number above 0');
  const { method, beta, order, paths, frontier, roulette, seed, tolerance } = options;
  demand('method', method, methodChoices.includes(method), `one of ${methodChoices.join(', ')}`);
  demand('beta', beta, beta > 0, 'a number above 0');
  demand('order', order, orderChoices.includes(order), `one of ${orderChoices.join(', ')}`);
  demand(
    'paths',
    paths,
    Number.isInteger(paths) && paths >= 1 && paths <= MOST_PATHS,
    `a whole number from 1 to ${MOST_PATHS}`,
  );
  demand('frontier', frontier, frontier >= 0, '0 or more');
  demand('roulette', roulette, roulettes.includes(roulette), `one of ${roulettes.join(', ')}`);
  demand('seed', seed, Number.isInteger(seed), 'a whole number');
  demand('tolerance', tolerance, tolerance >= 0, '0 or more');
}

function demand(name: string, value: number | string, holds: boolean, wanted: string): void {
  if (!holds || value === Infinity) throw new InputError(`${name} must be ${wanted}, not ${value}`);
}

// The paper's table, and growth with the number of sources.
import type { Backend } from '../../src/compute/backend.ts';
import { contenders } from './contenders.ts';
import { plot, type Panel } from './plot.ts';
import { ERROR_COLUMNS, errorCells, powerOfTwo, table, whole, type Section } from './report.ts';
import { gridQueries, POTENTIAL, samplesOf, type Model } from './scene.ts';
import { PAPER_STOCHASTIC, Trial, type Choice, type Result } from './trial.ts';

/** Table 1 of Madan et al.: milliseconds on an RTX 4090 and mean, median and worst error, for each of their methods. */
const PUBLISHED = new Map([
  [
    2 ** 15,
    [
      [3.48, 5.59e-4, 4.5e-4, 3.72e-3],
      [3.63, 9.91e-5, 2.51e-5, 5.61e-2],
    ],
  ],
  [
    2 ** 17,
    [
      [5.0, 5.6e-4, 4.5e-4, 3.73e-3],
      [3.92, 9.81e-5, 2.43e-5, 5.62e-2],
    ],
  ],
  [
    2 ** 20,
    [
      [8.61, 5.6e-4, 4.5e-4, 3.74e-3],
      [4.04, 9.77e-5, 2.4e-5, 5.6e-2],
    ],
  ],
]);

const BRUTE_FORCE_EVALUATIONS = 2 ** 29;

export async function dataset(backend: Backend, models: readonly Model[], side: number): Promise<Section> {
  const queries = gridQueries(side);
  const rows = [];
  for (const [count, published] of PUBLISHED) {
    const results: Result[][] = contenders.map(() => []);
    for (const model of models) {
      const trial = new Trial(backend, await samplesOf(model, count), POTENTIAL, queries);
      for (const [index, { choice }] of contenders.entries()) results[index].push(await trial.timed(choice));
    }
    for (const [index, { name }] of contenders.entries()) {
      const over = (key: 'milliseconds' | 'evaluations' | 'mean' | 'median' | 'worst'): number =>
        results[index].reduce((sum, result) => sum + result[key], 0) / models.length;
      const [time, mean, median, worst] = published[index] ?? [];
      rows.push([
        powerOfTwo(count),
        name,
        whole(over('milliseconds')),
        whole(over('evaluations')),
        ...errorCells({ mean: over('mean'), median: over('median'), worst: over('worst') }),
        ...(time ? [time.toFixed(1), ...errorCells({ mean, median, worst })] : ['', '', '', '']),
      ]);
    }
  }
  const header = ['Sources', 'Method', 'ms', 'Evaluations', ...ERROR_COLUMNS, 'Paper: ms', 'mean', 'median', 'worst'];
  return {
    text: `A grid of ${side}³ queries; means over ${models.map(({ name }) => name).join(', ')}.\n\n${table(header, rows, 2)}`,
  };
}

export async function growth(backend: Backend, model: Model, side: number): Promise<Section> {
  const queries = gridQueries(side);
  const counts = [12, 14, 16, 18, 20].map((power) => 2 ** power);
  const results: Result[][] = contenders.map(() => []);
  const rates = [];
  for (const count of counts) {
    const trial = new Trial(backend, await samplesOf(model, count), POTENTIAL, queries);
    for (const [index, { choice }] of contenders.entries()) results[index].push(await trial.timed(choice));
    const few = trial.at(queries.subarray(0, (3 * BRUTE_FORCE_EVALUATIONS) / count));
    const [exact, stochastic] = [await rateOf(few, { method: 'exact' }), await rateOf(trial, PAPER_STOCHASTIC)];
    rates.push([powerOfTwo(count), exact.toFixed(2), stochastic.toFixed(2), (stochastic / exact).toFixed(2)]);
  }
  const panel = (title: string, y: string, key: 'milliseconds' | 'evaluations' | 'median'): Panel => ({
    title,
    x: 'sources',
    y,
    curves: contenders.map((contender, index) => ({
      ...contender,
      points: results[index].map((result, at) => [counts[at], result[key]]),
    })),
  });
  const panels = [
    panel('Time', 'ms', 'milliseconds'),
    panel('Work', 'evaluations a query', 'evaluations'),
    panel('Error', 'median error', 'median'),
  ];
  const header = ['Sources', 'Exact, 10⁹ evaluations/s', 'Stochastic, S = 1', 'Ratio'];
  return {
    text: `${model.name}, ${side}³ queries.\n\n![Time, work and error against the number of sources](images/paper-growth.svg)\n\n${table(header, rates)}`,
    pictures: { 'paper-growth.svg': plot(panels, 3) },
  };
}

async function rateOf(trial: Trial, choice: Choice): Promise<number> {
  const { evaluations, milliseconds } = await trial.run(choice, {}, 3);
  return (evaluations * (trial.queries.length / 3)) / milliseconds / 1e6;
}

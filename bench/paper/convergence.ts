// Error against time, for Barnes-Hut over β and the stochastic method over S.
import type { Backend } from '../../src/compute/backend.ts';
import { contenders } from './contenders.ts';
import { plot, type Panel } from './plot.ts';
import { errorCells, powerOfTwo, table, type Section } from './report.ts';
import { gridQueries, POTENTIAL, randomQueries, samplesOf, type Model } from './scene.ts';
import { Trial, type Choice, type Result } from './trial.ts';

const PATHS = [1, 2, 4, 8, 16, 32].map((paths) => ({ paths }));
/** For each contender. */
const SWEEPS: Choice[][] = [
  [1, 2, 3, 4, 6, 8, 12, 18].map((beta) => ({ beta })),
  PATHS,
  [0.5, 0.75, 1, 1.5, 2, 3, 4].map((beta) => ({ beta })),
  PATHS,
];

type Figures = Pick<Result, 'milliseconds' | 'mean' | 'median' | 'worst'>;

export async function convergence(backend: Backend, model: Model, side: number): Promise<Section> {
  const medians: Panel[] = [];
  const means: Panel[] = [];
  const rows = [];
  for (const count of [2 ** 15, 2 ** 20]) {
    const cloud = await samplesOf(model, count);
    for (const [kind, queries] of Object.entries({ grid: gridQueries(side), random: randomQueries(side ** 3) })) {
      const trial = new Trial(backend, cloud, POTENTIAL, queries);
      const curves: Result[][] = contenders.map(() => []);
      for (const [index, { choice }] of contenders.entries())
        for (const step of SWEEPS[index]) curves[index].push(await trial.timed({ ...choice, ...step }));

      const title = `${powerOfTwo(count)} sources, ${kind}`;
      const [stochastic] = curves[1];
      rows.push([title, 'Stochastic, S = 1', stochastic.milliseconds.toFixed(1), ...errorCells(stochastic), '']);
      for (const index of [0, 2]) {
        const equal = atEqual(curves[index], 'median', stochastic.median);
        const ratio = equal && (equal.milliseconds / stochastic.milliseconds).toFixed(2);
        const cells = equal
          ? [equal.milliseconds.toFixed(1), ...errorCells(equal), `**${ratio}**`]
          : ['not reached', '', '', '', ''];
        rows.push(['', `Barnes-Hut, order ${index}`, ...cells]);
      }
      medians.push(panelOf(title, curves, 'median'));
      means.push(panelOf(title, curves, 'mean'));
    }
  }
  const header = ['Case', 'Method', 'ms', 'Mean error', 'Median', 'Worst', 'Time ÷ stochastic'];
  return {
    text: `${model.name}, ${side}³ queries.\n\n![Median and mean error against time](images/paper-convergence.svg)\n\n${table(header, rows, 2)}`,
    pictures: { 'paper-convergence.svg': plot([...medians, ...means], 4) },
  };
}

function panelOf(title: string, curves: Result[][], key: 'median' | 'mean'): Panel {
  const [stochastic] = curves[1];
  const rings = [stochastic, atEqual(curves[0], key, stochastic[key]), atEqual(curves[2], key, stochastic[key])];
  const pointOf = (figures: Figures): [number, number] => [figures.milliseconds, figures[key]];
  return {
    title,
    x: 'ms',
    y: `${key} error`,
    curves: contenders.map((contender, index) => ({ ...contender, points: curves[index].map(pointOf) })),
    rings: rings.filter((ring) => ring !== undefined).map(pointOf),
  };
}

/** Where a curve has this error, between two of its points on the log-log plot. */
function atEqual(curve: readonly Figures[], key: 'median' | 'mean', error: number): Figures | undefined {
  const index = curve.findIndex((point) => point[key] <= error);
  if (index < 1) return undefined;
  const [before, after] = [curve[index - 1], curve[index]];
  const share = Math.log(error / before[key]) / Math.log(after[key] / before[key]);
  const between = (name: keyof Figures): number => before[name] * (after[name] / before[name]) ** share;
  return {
    milliseconds: between('milliseconds'),
    mean: between('mean'),
    median: between('median'),
    worst: between('worst'),
  };
}

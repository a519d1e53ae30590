// Slices of each field with their error maps, and the roulette rules.
import { roulettes, type Backend, type Kernel } from '../../src/compute/backend.ts';
import { ERROR_COLUMNS, errorCells, table, whole, type Section } from './report.ts';
import { gridQueries, POTENTIAL, samplesOf, sliceQueries, WINDING, type Model } from './scene.ts';
import { SLICE_SIDE, slicePicture } from './slice-picture.ts';
import { OUR_BARNES_HUT, OUR_STOCHASTIC, PAPER_BARNES_HUT, PAPER_STOCHASTIC, Trial, type Choice } from './trial.ts';

const SOURCES = 2 ** 17;
const BANDS = 24;
const SHUFFLED: Choice = { ...PAPER_STOCHASTIC, shuffle: true };
const SMOOTH: Kernel = { name: 'smooth-distance', sharpness: 100 };

function rangeOf(values: Float32Array): [number, number] {
  const sorted = values.toSorted();
  return [sorted[0], sorted[sorted.length - 1]];
}

export async function roulette(backend: Backend, model: Model, side: number): Promise<Section> {
  const grid = new Trial(backend, await samplesOf(model, SOURCES), POTENTIAL, gridQueries(side));
  const slice = grid.at(sliceQueries(SLICE_SIDE, 0.7));
  const rows = [];
  const slices = [];
  for (const rule of roulettes) {
    const result = await grid.timed({ ...PAPER_STOCHASTIC, roulette: rule });
    rows.push([`\`${rule}\``, result.milliseconds.toFixed(1), whole(result.evaluations), ...errorCells(result)]);
    slices.push({ name: rule, values: (await slice.run({ ...SHUFFLED, roulette: rule })).values });
  }
  const truth = await slice.truth();
  return {
    text: `${table(['`--roulette`', 'ms', 'Evaluations', ...ERROR_COLUMNS], rows)}\n\n![The potential by each rule, and its error](images/paper-roulette.png)`,
    pictures: { 'paper-roulette.png': slicePicture(truth, slices, rangeOf(truth), BANDS) },
  };
}

export async function slices(backend: Backend, model: Model): Promise<Section> {
  const cloud = await samplesOf(model, SOURCES);
  const queries = sliceQueries(SLICE_SIDE, 0.7);
  const choices = {
    'Barnes-Hut order 0': PAPER_BARNES_HUT,
    'Stoch. frontier 0': SHUFFLED,
    'Stoch. default': OUR_STOCHASTIC,
    'Barnes-Hut default': OUR_BARNES_HUT,
  };
  const pictures: Record<string, Uint8Array> = {};
  const paragraphs = [];
  for (const kernel of [POTENTIAL, WINDING, SMOOTH]) {
    const trial = new Trial(backend, cloud, kernel, queries);
    const drawn = [];
    for (const [name, choice] of Object.entries(choices))
      drawn.push({ name, values: (await trial.run(choice)).values });
    const truth = await trial.truth();
    const file = `paper-${kernel.name}.png`;
    pictures[file] =
      kernel === WINDING ? slicePicture(truth, drawn, [1.2, -0.2]) : slicePicture(truth, drawn, rangeOf(truth), BANDS);
    paragraphs.push(
      `\`${kernel.name}\`:\n\n![A slice of the ${kernel.name} field by each method, and its error](images/${file})`,
    );
  }
  return { text: paragraphs.join('\n\n'), pictures };
}

/** Winding numbers and smooth distance, where the paper's estimator is weak, at each frontier. */
export async function hardKernels(backend: Backend, model: Model): Promise<Section> {
  const cloud = await samplesOf(model, SOURCES, 2);
  const winding = new Trial(backend, cloud, WINDING, gridQueries(32));
  const smooth = new Trial(backend, cloud, { name: 'smooth-distance', sharpness: 50 }, winding.queries);
  const truth = await winding.truth();
  const choices: [string, Choice][] = [
    ['Stochastic, frontier 0, order 0', PAPER_STOCHASTIC],
    ...[0.5, 0.75, 1].map((frontier): [string, Choice] => [
      `Stochastic, frontier ${frontier}`,
      { ...OUR_STOCHASTIC, frontier },
    ]),
    ['Barnes-Hut, order 0', PAPER_BARNES_HUT],
    ['Barnes-Hut, default', OUR_BARNES_HUT],
  ];
  const rows = [];
  for (const [name, choice] of choices) {
    const [turns, distances] = [await winding.measure(choice), await smooth.measure(choice)];
    const wrong = truth.filter((value, query) => value > 0.5 !== turns.values[query] > 0.5).length / truth.length;
    rows.push([
      name,
      whole(turns.evaluations),
      `${(100 * wrong).toFixed(2)}%`,
      errorCells(turns)[2],
      whole(distances.evaluations),
      ...errorCells(distances).slice(1),
    ]);
  }
  const header = [
    'Method',
    'Winding: evaluations',
    'wrong side',
    'worst error',
    'Smooth distance: evaluations',
    'median error',
    'worst',
  ];
  return { text: table(header, rows) };
}

/** How often the truth lies within two standard errors. */
export async function errorBars(backend: Backend, model: Model): Promise<Section> {
  const cloud = await samplesOf(model, SOURCES);
  const choices = {
    'default, S = 1': OUR_STOCHASTIC,
    'default, S = 16': { ...OUR_STOCHASTIC, paths: 16 },
    'frontier 0, S = 1': PAPER_STOCHASTIC,
  };
  const rows = [];
  for (const kernel of [POTENTIAL, WINDING, { ...SMOOTH, sharpness: 30 }]) {
    const trial = new Trial(backend, cloud, kernel, gridQueries(24));
    const truth = await trial.truth();
    const shares = [];
    for (const choice of Object.values(choices)) {
      const { values, errors = [] } = await trial.run(choice, { errors: true });
      const within = truth.filter((value, query) => Math.abs(values[query] - value) <= 2 * errors[query]);
      shares.push(`${((100 * within.length) / truth.length).toFixed(0)}%`);
    }
    rows.push([`\`${kernel.name}\``, ...shares]);
  }
  return { text: table(['Field', ...Object.keys(choices)], rows) };
}

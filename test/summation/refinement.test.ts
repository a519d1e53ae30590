import { describe, expect, test } from 'vitest';
import { isInside, marginOf } from '../../src/compute/rule.ts';
import { cpuCompute, recordingTask } from '../support/compute.ts';
import { broken, differences, fieldsOn, kernels, median, quiet, scan, scattered } from './scenes.ts';

const field = fieldsOn(cpuCompute().backend);
const queries = scattered(4000);
const exactly = async (geometry, kernel, points = queries) =>
  (await field(geometry, kernel, { method: 'exact' }).sample(points, quiet)).values;

describe.each(Object.entries(kernels))('%s', (_, kernel) => {
  test.each([1, 16])('the truth lies within two standard errors 9 times in 10 or more, at %d paths', async (paths) => {
    const truth = await exactly(scan, kernel);
    let [one, two] = [0, 0];
    for (let seed = 0; seed < 3; seed++) {
      const made = field(scan, kernel, { method: 'stochastic', paths, seed });
      const { values, errors } = await made.sample(queries, quiet, { errors: true });
      one += truth.filter((value, i) => Math.abs(values[i] - value) <= errors[i]).length / 12_000;
      two += truth.filter((value, i) => Math.abs(values[i] - value) <= 2 * errors[i]).length / 12_000;
    }
    expect(two).toBeGreaterThan(0.9);
    // Errors that were merely large would pass the line above.
    expect(one).toBeLessThan(0.85);
  });

  test('asking for errors does not change the values', async () => {
    const made = field(scan, kernel, { method: 'stochastic' });
    const few = queries.subarray(0, 900);
    expect((await made.sample(few, quiet, { errors: true })).values).toEqual((await made.sample(few, quiet)).values);
  });

  test.each([
    ['stochastic', 1e-4],
    ['stochastic', 2e-6],
    ['barnes-hut', 2e-6],
  ])('%s meets a tolerance of %d', async (method, tolerance) => {
    const few = queries.subarray(0, 4500);
    const truth = await exactly(scan, kernel, few);
    const loose = await field(scan, kernel, { method }).sample(few, quiet);
    const { values, errors = [] } = await field(scan, kernel, { method, tolerance }).sample(few, quiet, {
      errors: true,
    });
    expect(differences(loose.values, truth).at(-15)).toBeGreaterThan(3 * tolerance);
    expect(differences(values, truth).at(-15)).toBeLessThan((method === 'stochastic' ? 3 : 1) * tolerance);
    expect(Math.max(0, ...errors)).toBeLessThanOrEqual(tolerance);
  });
});

test('rounds converge, in the order given, until the caller stops them', async () => {
  const truth = await exactly(scan, kernels.potential);
  const seen = [];
  const onRound = (samples, round) => seen.push(samples) && round < 5;
  const last = await field(scan, kernels.potential, { method: 'stochastic' }).sample(queries, quiet, {
    onRound,
    errors: true,
  });
  expect(seen).toHaveLength(6);
  expect(last).toEqual(seen[5]);
  expect(median(last.values, truth)).toBeLessThan(median(seen[0].values, truth) / 3);
  expect(last.errors[0]).toBeLessThan(seen[0].errors[0] / 3);
});

describe('when only the side matters', () => {
  const margin = (value) => marginOf('nonzero', value);
  // A fifth of the queries lie in the hole, where the winding number passes slowly through ½.
  const points = Float64Array.of(
    ...queries,
    ...scattered(1000, 0.3, 2).map((value, i) => (i % 3 === 2 ? 0.7 + value / 100 : value)),
  );
  const cost = async (made, options) => {
    const { task, counts } = recordingTask();
    return { ...(await made.sample(points, task, options)), ...counts };
  };
  const wrong = (values, truth) =>
    truth.filter((value, i) => margin(value) > 2e-4 && isInside('nonzero', values[i]) !== isInside('nonzero', value))
      .length;

  test.each([
    ['points', scan],
    ['triangles', broken],
  ])('paths go to the %s in doubt, and no side is wrong', async (_, geometry) => {
    const truth = await exactly(geometry, kernels.winding, points);
    const made = field(geometry, kernels.winding, { method: 'stochastic', order: 0, frontier: 0.3 });
    const many = field(geometry, kernels.winding, { method: 'stochastic', order: 0, paths: 64 });
    const refined = await cost(made, { margin });
    expect(wrong((await cost(made)).values, truth)).toBeGreaterThan(5);
    expect(wrong(refined.values, truth)).toBe(0);
    expect(refined.evaluations).toBeLessThan((await cost(many)).evaluations / 2);
  });

  test('Barnes-Hut does less work for the same sides', async () => {
    const made = field(scan, kernels.winding, { method: 'barnes-hut' });
    const screened = await cost(made, { margin });
    expect(wrong(screened.values, await exactly(scan, kernels.winding, points))).toBe(0);
    expect(screened.evaluations).toBeLessThan(0.7 * (await cost(made)).evaluations);
  });

  test('auto sums a softened scan once, and moves its surface by under 0.005 in winding number', async () => {
    const softened = { name: 'winding', softening: 0.02 };
    const made = field(scan, softened);
    const rough = await cost(made, { margin });
    expect(differences(rough.values, await exactly(scan, softened, points)).at(-1)).toBeLessThan(0.005);
    expect(rough.evaluations).toBeLessThan(0.7 * (await cost(made)).evaluations);
  });
});

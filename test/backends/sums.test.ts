import { describe, expect, test } from 'vitest';
import { methods, roulettes } from '../../src/compute/backend.ts';
import { createTask } from '../../src/core/task.ts';
import { referenceSum } from '../../src/summation/reference.ts';
import { sourceCountOf } from '../../src/summation/tree/layout.ts';
import { seeded } from '../support/shapes.ts';
import { onEachBackend } from './backends.ts';
import { charges, errorsOf, fields, points, scatter, settings } from './scene.ts';

// No multiple of any packet or workgroup.
const queries = scatter(301);
const truths = new Map(Object.values(fields).map((field) => [field, referenceSum(...field, queries)]));

onEachBackend((the) => {
  const sum = ([sources, kernel], changes, at = queries) =>
    the.backend.sum(sources, kernel, { ...settings, ...changes }, at, createTask());
  const errors = async (field, changes) => errorsOf((await sum(field, changes)).values, truths.get(field));

  /** How much nearer to the truth the mean of 25 seeds is than one of them: 5 where there is no bias. */
  async function gainOverSeeds(field, changes) {
    const truth = truths.get(field);
    const mean = new Float64Array(truth.length);
    let single = 0;
    for (let seed = 0; seed < 25; seed++) {
      const { values } = await sum(field, { method: 'stochastic', ...changes, seed });
      values.forEach((value, i) => (mean[i] += value / 25));
      single += errorsOf(values, truth).mean / 25;
    }
    return single / errorsOf(mean, truth).mean;
  }

  describe.each(Object.entries(fields))('%s', (_, field) => {
    test('exact matches the reference', async () => {
      const { values, evaluations, errors: bars } = await sum(field, {});
      expect(errorsOf(values, truths.get(field)).worst).toBeLessThan(1e-5);
      expect(evaluations).toBeGreaterThanOrEqual(301 * sourceCountOf(field[0]));
      expect(bars).toBeUndefined();
    });

    test('Barnes-Hut gains with each order, and with beta', async () => {
      const byOrder = [];
      for (const order of [0, 1, 2]) byOrder.push(await errors(field, { method: 'barnes-hut', order }));
      expect(byOrder[0].worst).toBeLessThan(0.03);
      // About the centre of positive masses, the first moment is zero.
      expect(byOrder[1].mean).toBeLessThan((field[1].name === 'winding' ? 0.5 : 1.01) * byOrder[0].mean);
      expect(byOrder[2].mean).toBeLessThan(0.2 * byOrder[1].mean);
      expect((await errors(field, { method: 'barnes-hut', beta: 1e6 })).worst).toBeLessThan(2e-5);
      const { evaluations, nodesVisited } = await sum(field, { method: 'barnes-hut' });
      expect(evaluations).toBeLessThan((301 * sourceCountOf(field[0])) / 3);
      expect(nodesVisited).toBeGreaterThan(301);
    });

    test('stochastic is near the reference, unbiased, and better for more moments', async () => {
      const plain = await errors(field, { method: 'stochastic' });
      expect(plain.median).toBeLessThan(2e-3);
      expect(await gainOverSeeds(field, {})).toBeGreaterThan(3);
      expect((await errors(field, { method: 'stochastic', order: 2 })).median).toBeLessThan(plain.median / 4);
    });

    test('stochastic has honest standard errors', async () => {
      const truth = truths.get(field);
      const { values, errors: bars } = await sum(field, { method: 'stochastic', paths: 130 });
      const within = (times) => values.filter((value, i) => Math.abs(value - truth[i]) <= times * bars[i]).length / 301;
      expect(within(2)).toBeGreaterThan(0.85);
      expect(within(0.5)).toBeLessThan(0.6);
    });
  });

  test.each(roulettes)('the paper’s estimator is unbiased with the roulette %s', async (roulette) => {
    expect(await gainOverSeeds(fields.potential, { frontier: 0, roulette })).toBeGreaterThan(3);
  });

  test('the roulettes differ in cost as they should', async () => {
    const cost = async (roulette) =>
      (await sum(fields.potential, { method: 'stochastic', frontier: 0, roulette })).evaluations;
    expect(await cost('printed')).toBeLessThan(await cost('ratio'));
    expect(await cost('ratio')).toBeLessThan(await cost('none'));
    expect(await cost('half')).toBeLessThan(await cost('none'));
  });

  test('a seed repeats, and another differs', async () => {
    const values = async (seed) => (await sum(fields.potential, { method: 'stochastic', seed })).values;
    expect(await values(7)).toEqual(await values(7));
    expect(await values(7)).not.toEqual(await values(8));
  });

  test('masses of both signs gain from the first moment', async () => {
    const random = seeded(3);
    const field = [
      { ...charges, masses: charges.masses.map((mass) => mass * (2 * random() - 1)) },
      fields.potential[1],
    ];
    const truth = referenceSum(...field, queries);
    const error = async (order) => errorsOf((await sum(field, { method: 'barnes-hut', order })).values, truth).mean;
    expect(await error(1)).toBeLessThan((await error(0)) / 4);
  });

  describe.each(methods)('%s at the extremes', (method) => {
    const unsoftened = [
      { name: 'winding', softening: 0 },
      { name: 'potential', softening: 0 },
      { name: 'smooth-distance', sharpness: 50 },
    ];

    test.each([1, 100])('%i sources in one place, with a query on top', async (count) => {
      const repeated = (vector) => Float32Array.from({ length: 3 * count }, (_, i) => vector[i % 3]);
      const masses = new Float32Array(count).fill(1 / count);
      const at = Float32Array.of(0.25, 0.5, 0.125, 0.5, 0, -0.5);
      for (const kernel of unsoftened) {
        const normals = kernel.name === 'winding' ? repeated([0, 0, 1]) : undefined;
        const field = [{ kind: 'points', positions: repeated([0.25, 0.5, 0.125]), masses, normals }, kernel];
        expect(errorsOf((await sum(field, { method }, at)).values, referenceSum(...field, at)).worst).toBeLessThan(
          1e-5,
        );
      }
    });

    test('queries on the sources and far away give finite values', async () => {
      const at = Float32Array.of(...points.positions.subarray(0, 96), 1e6, -1e6, 3);
      for (const kernel of unsoftened) {
        const { values } = await sum([kernel.name === 'winding' ? points : charges, kernel], { method }, at);
        expect(values.every(Number.isFinite)).toBe(true);
      }
    });

    test('a smooth distance so sharp that float32 underflows', async () => {
      const field = [charges, { name: 'smooth-distance', sharpness: 5000 }];
      const at = queries.subarray(0, 3 * 64).map((value) => 3 * value);
      expect(errorsOf((await sum(field, { method }, at)).values, referenceSum(...field, at)).worst).toBeLessThan(1e-4);
    });

    test('no queries give no values', async () => {
      expect((await sum(fields.potential, { method }, new Float32Array(0))).values).toHaveLength(0);
    });
  });
});

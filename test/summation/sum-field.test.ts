import { methods } from '../../src/compute/backend.ts';
import { Cancelled, InputError } from '../../src/core/errors.ts';
import { createTask } from '../../src/core/task.ts';
import { createGeometry } from '../../src/geometry/geometry.ts';
import { sampleSurface } from '../../src/geometry/sample-surface.ts';
import { normalsOf } from '../../src/geometry/attributes.ts';
import { windingField } from '../../src/solid/winding-field.ts';
import { defaultSumOptions } from '../../src/summation/options.ts';
import { IMPLIED_SAMPLES } from '../../src/summation/local-sources.ts';
import { referenceSum } from '../../src/summation/reference.ts';
import { columnsOf, withColumns } from '../support/columns.ts';
import { cpuCompute, recordingTask } from '../support/compute.ts';
import { box, seeded } from '../support/shapes.ts';
import { broken, cloud, fieldsOn, kernels, median, quiet, scan, scattered, worst } from './scenes.ts';
import { describe, expect, test } from 'vitest';

const field = fieldsOn(cpuCompute().backend);
const at = async (made, ...points) => [...(await made.sample(Float64Array.from(points.flat()), quiet)).values];
const near = (values, digits = 5) => values.map((value) => expect.closeTo(value, digits));
const bare = { name: 'potential', softening: 0 };
const sharp = { name: 'smooth-distance', sharpness: 10 };

describe.each(methods)('%s', (method) => {
  test('one source gives the kernel itself', async () => {
    const one = cloud([[1, 2, 3]]);
    expect(await at(field(one, bare, { method }), [1, 2, 7])).toEqual([-0.25]);
    expect(await at(field(one, { ...bare, softening: 1 }, { method }), [1, 2, 7], [1, 2, 3])).toEqual(near([-0.2, -1]));
    expect(await at(field(one, sharp, { method }), [1, 2, 7], [1, 2, 3])).toEqual(near([4, 0]));
  });

  test('a source under the query is left out', async () => {
    const two = cloud(
      [
        [0, 0, 0],
        [2, 0, 0],
      ],
      [5, 3],
    );
    expect(await at(field(two, bare, { method }), [0, 0, 0])).toEqual([-1.5]);
    const normals = Float32Array.of(1, 0, 0, 1, 0, 0);
    const oriented = withColumns(two, { normal: normals, area: Float32Array.of(1, 16 * Math.PI) });
    expect(await at(field(oriented, kernels.winding, { method }), [0, 0, 0])).toEqual(near([1]));
  });

  test('a query on a face is half inside', async () => {
    expect(await at(field(box(), kernels.winding, { method }), [0.3, 0.1, 1], [1, 1, 0], [1, 1, 1])).toEqual(
      near([0.5, 0.25, 0.125]),
    );
  });

  test('coincident sources add up', async () => {
    const pile = cloud(Array(5000).fill([1, 1, 1]));
    expect(await at(field(pile, bare, { method }), [1, 1, 3], [1, 1, 1])).toEqual(near([-0.5, 0]));
    const lift = Math.log(5000) / 10;
    expect(await at(field(pile, sharp, { method }), [1, 1, 3], [1, 1, 1])).toEqual(near([2 - lift, -lift]));
  });

  test('masses may sum to zero, or all be zero', async () => {
    const mass = Float32Array.from({ length: 30_000 }, (_, i) => (i % 2 ? 1 : -1) * (1 + scan.positions[3 * (i & ~1)]));
    const queries = scattered(200);
    const truth = referenceSum({ kind: 'points', positions: scan.positions, masses: mass }, kernels.potential, queries);
    const { values } = await field(withColumns(scan, { mass }), kernels.potential, { method }).sample(queries, quiet);
    // Errors scale with the field that the masses would have if none cancelled.
    const sizes = referenceSum(
      { kind: 'points', positions: scan.positions, masses: mass.map(Math.abs) },
      kernels.potential,
      queries,
    );
    expect(median(values, truth)).toBeLessThan(2e-5 * median(new Float32Array(200), sizes));
    expect(
      await at(
        field(
          cloud(
            [
              [0, 0, 0],
              [1, 0, 0],
            ],
            [0, 0],
          ),
          bare,
          { method },
        ),
        [3, 0, 0],
      ),
    ).toEqual([0]);
  });

  test.each([
    [1e-6, 0],
    [1e4, 5e6],
  ])('scale %d and offset %d change only the units', async (scale, offset) => {
    const move = (positions) => positions.map((value) => value * scale + offset);
    const area = columnsOf(scan).ofPoints.area.map((value) => value * scale ** 2);
    const moved = withColumns({ ...scan, positions: move(scan.positions), bounds: undefined }, { area });
    const queries = scattered(64);
    for (const [kernel, scaled, unit] of [
      [{ name: 'winding', softening: 0.02 }, { softening: 0.02 * scale }, 1],
      [kernels.potential, { softening: 0.05 * scale }, 1 / scale],
      [kernels['smooth-distance'], { sharpness: 20 / scale }, scale],
    ]) {
      const masses =
        kernel.name === 'winding'
          ? columnsOf(scan).ofPoints.area
          : new Float64Array(30_000).fill(kernel.name === 'potential' ? 1 / 30_000 : 1);
      const truth = referenceSum(
        { positions: scan.positions, normals: normalsOf(scan), kind: 'points', masses },
        kernel,
        queries,
      );
      const { values } = await field(moved, { ...kernel, ...scaled }, { method }).sample(move(queries), quiet);
      expect(
        median(
          values.map((value) => value / unit),
          truth,
        ),
      ).toBeLessThan(method === 'exact' ? 1e-6 : 1e-3);
    }
  });

  test.each([1e-300, 1e-6, 1e3, 1e30])('smooth distance is finite at sharpness %d', async (sharpness) => {
    const queries = Float64Array.of(...scattered(100), ...scan.positions.subarray(0, 30), 1e9, 0, 0);
    for (const frontier of [0, 0.5]) {
      const made = field(scan, { ...sharp, sharpness }, { method, frontier, order: 2 });
      const { values, errors = [] } = await made.sample(queries, quiet, { errors: true });
      expect([...values, ...errors].filter((value) => !Number.isFinite(value))).toEqual([]);
    }
  });

  test('the named method runs, and gives the same bytes on any number of threads', async () => {
    const { task, facts, counts } = recordingTask();
    const queries = scattered(3001);
    const { values } = await field(scan, kernels.winding, { method }).sample(queries, task);
    expect(facts.method).toBe(method);
    expect(counts.evaluations === 3001 * 30_000).toBe(method === 'exact');
    expect(counts.nodesVisited > 0).toBe(method !== 'exact');
    for (const other of otherPools)
      expect((await other(scan, kernels.winding, { method }).sample(queries, quiet)).values).toEqual(values);
  });
});

const otherPools = [1, 3].map((threads) => fieldsOn(cpuCompute(threads).backend));

test('auto sums exactly when there are few sources or few queries', async () => {
  const chosen = async (geometry, count) => {
    const { task, facts } = recordingTask();
    await field(geometry, kernels.winding).sample(scattered(count), task);
    return facts.method;
  };
  expect([await chosen(box(), 5000), await chosen(scan, 10), await chosen(scan, 5000)]).toEqual([
    'exact',
    'exact',
    'barnes-hut',
  ]);
});

test('scattered queries are sorted, even beside an outlier, and come back in the order given', async () => {
  const queries = Float64Array.of(1e7, 0, 0, ...scattered(20_000));
  const made = field(broken, kernels.winding, { method: 'barnes-hut' });
  const [sorted, unsorted] = [recordingTask(), recordingTask()];
  const { values } = await made.sample(queries, sorted.task);
  await made.sample(queries, unsorted.task, { coherent: true });
  expect(sorted.counts.evaluations).toBeLessThan(unsorted.counts.evaluations / 3);
  expect(worst(values, (await made.sample(queries, quiet, { exact: true })).values)).toBeLessThan(1e-3);
});

test.each([0.002, 0.03])('Barnes-Hut holds on blocks of voxels %d wide across the surface', async (voxel) => {
  const random = seeded(4);
  const centres = Array.from({ length: 40 }, () => 3 * Math.floor(random() * 30_000));
  const queries = Float64Array.from({ length: 3 * 64 * 40 }, (_, i) => {
    const [query, axis] = [Math.floor(i / 3), i % 3];
    return scan.positions[centres[query >> 6] + axis] + voxel * (((query >> (2 * axis)) & 3) - 1.5);
  });
  for (const [geometry, kernel] of [
    [broken, kernels.winding],
    [scan, { name: 'winding', softening: 0.02 }],
    [scan, kernels.potential],
  ]) {
    const made = field(geometry, kernel, { method: 'barnes-hut' });
    const truth = (await made.sample(queries, quiet, { exact: true })).values;
    expect(worst((await made.sample(queries, quiet, { coherent: true })).values, truth)).toBeLessThan(1e-3);
  }
});

test('shuffling makes the errors of neighbours independent', async () => {
  const line = Float64Array.from({ length: 3 * 4096 }, (_, i) => (i % 3 ? 1 : i / 3e4));
  const likeness = async (shuffle) => {
    const made = field(scan, kernels.potential, { method: 'stochastic', frontier: 0, shuffle });
    const truth = (await made.sample(line, quiet, { exact: true })).values;
    const errors = (await made.sample(line, quiet)).values.map((value, i) => value - truth[i]);
    const product = (lag) => errors.reduce((sum, error, i) => sum + error * (errors[i + lag] ?? 0), 0);
    return product(1) / product(0);
  };
  expect(await likeness(false)).toBeGreaterThan(0.8);
  expect(Math.abs(await likeness(true))).toBeLessThan(0.1);
});

test('a mesh stands for its samples in a sum over masses', async () => {
  const samples = await sampleSurface(box(), { count: IMPLIED_SAMPLES, seed: 0 }, quiet);
  for (const kernel of [bare, sharp])
    expect(await at(field(box(), kernel), [3, 0, 0])).toEqual(near(await at(field(samples, kernel), [3, 0, 0])));
});

test('missing areas are estimated', async () => {
  const { positions, normals } = columnsOf(await sampleSurface(box(), { count: 5000, seed: 0 }, quiet));
  expect(
    await at(
      windingField(withColumns(createGeometry({ positions }), { normal: normals }), defaultSumOptions, cpuCompute(1)),
      [0, 0, 0],
      [3, 0, 0],
    ),
  ).toEqual(near([1, 0], 1));
});

test('a field works after it was cancelled or released', async () => {
  const made = field({ ...scan }, kernels.winding, { method: 'barnes-hut' });
  await expect(made.sample(scattered(10), createTask({ signal: { aborted: true } }))).rejects.toThrow(Cancelled);
  const before = await at(made, [0, 0, 0]);
  made.release();
  expect(await at(made, [0, 0, 0])).toEqual(before);
  expect(before[0]).toBeGreaterThan(0.9);
});

const pair = [
  [0, 0, 0],
  [1, 0, 0],
];
const curve = { ...cloud(pair), segments: Uint32Array.of(0, 1) };
test.each([
  ['Query point 2 has the coordinate NaN', () => at(field(scan, bare), [0, 0, 0], [0, NaN, 0])],
  ['Query point 1 is too far', () => at(field(scan, bare), [1e30, 0, 0])],
  ['three coordinates each', () => at(field(scan, bare), [0, 0])],
  ['no points', () => at(field(cloud([]), bare), [0, 0, 0])],
  ['The mass of point 2 is NaN', () => at(field(cloud(pair, [1, NaN]), bare), [0, 0, 0])],
  ['no negative mass, and point 2', () => at(field(cloud(pair, [1, -1]), sharp), [0, 0, 0])],
  ['mass is above 0', () => at(field(cloud(pair, [0, 0]), sharp), [0, 0, 0])],
  ['needs their normals', () => at(field(cloud(pair), kernels.winding), [0, 0, 0])],
  ['Curves have no inside', () => at(field(curve, kernels.winding), [0, 0, 0])],
  ['sharpness must be a number above 0', async () => field(scan, { ...sharp, sharpness: 0 })],
  ['beta must be a number above 0', async () => field(scan, bare, { beta: NaN })],
  ['paths must be a whole number', async () => field(scan, bare, { paths: 1.5 })],
])('bad input: %s', async (message, attempt) => {
  const error = await attempt().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(message);
});

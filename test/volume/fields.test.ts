import { expect, test } from 'vitest';
import { Cancelled } from '../../src/core/errors.ts';
import { createTask } from '../../src/core/task.ts';
import { signedDistanceField, unsignedDistanceField } from '../../src/solid/distance-field.ts';
import { gridOver } from '../../src/solid/grid.ts';
import { windingField } from '../../src/solid/winding-field.ts';
import { defaultSumOptions } from '../../src/summation/options.ts';
import { threshold } from '../../src/volume/threshold.ts';
import { voxelize } from '../../src/volume/voxelize.ts';
import { cpuCompute, recordingTask } from '../support/compute.ts';
import { exactWinding } from '../support/exact.ts';
import { box, join, keepFaces, mesh, seeded } from '../support/shapes.ts';
import { valuesOf, worstError } from '../support/solids.ts';
import { ballDistance, boxDistance, eachVoxel } from '../support/volumes.ts';

const compute = cpuCompute();
const task = createTask();
const cube = boxDistance([1, 1, 1]);
const lidless = keepFaces(box(), (_, face) => face < 10);
const grid = gridOver({ min: [-1, -1, -1], max: [1, 1, 1] }, { resolution: 20, voxelSize: 0, padding: 3 });
const settings = { kind: 'sdf', rule: 'nonzero', level: 0, band: 3, thickness: 0 };
const distanceTo = (geometry, thickness = 0) =>
  signedDistanceField(windingField(geometry, defaultSumOptions, compute), { rule: 'nonzero', thickness });

test('the signed distance is true at any point, near or far', async () => {
  const random = seeded(1);
  const points = Array.from({ length: 500 }, (_, n) => [0, 1, 2].map(() => (random() - 0.5) * (n % 5 ? 3 : 300)));
  const halves = join(box([-1, -1, -1], [0, 1, 1]), box([0, -1, -1], [1, 1, 1]));
  for (const [geometry, bound] of [
    [halves, 1e-4],
    [lidless, 4e-3],
  ]) {
    const all = [...points, [0, 0.25, 0]];
    const { values } = await distanceTo(geometry).sample(Float64Array.from(all.flat()), task);
    expect(Math.max(...all.map((point, n) => Math.abs(values[n] - cube(...point))))).toBeLessThan(bound);
  }
});

test('a sheet has a signed distance only with a thickness', async () => {
  const sheet = mesh(
    [
      [0, 0, 0],
      [1, 0, 0],
      [0, 1, 0],
    ],
    [[0, 1, 2]],
  );
  const points = Float64Array.of(0.2, 0.2, 0.03, 0.2, 0.2, -2);
  await expect(distanceTo(sheet).sample(points, task)).rejects.toMatchObject({
    message: expect.stringMatching(/no inside/),
    remedy: { parameter: 'thickness' },
  });
  expect([...(await distanceTo(sheet, 0.1).sample(points, task)).values]).toEqual([
    expect.closeTo(-0.02, 5),
    expect.closeTo(1.95, 5),
  ]);
});

test.each([3, 10, Infinity])('distance fields become volumes with a band of %d', async (band) => {
  const unsigned = await voxelize(unsignedDistanceField(box(), compute), grid, { band }, compute, task);
  expect(worstError(unsigned, (...at) => Math.abs(cube(...at)))).toBeLessThan(1e-4);
  expect(worstError(await voxelize(distanceTo(box()), grid, { band }, compute, task), cube)).toBeLessThan(1e-4);
});

test('a winding volume holds the winding number', async () => {
  let worst = 0;
  eachVoxel(
    await voxelize(windingField(lidless, defaultSumOptions, compute), grid, { band: 3 }, compute, task),
    (value, point) => {
      worst = Math.max(worst, Math.abs(value - exactWinding(lidless, point)));
    },
  );
  expect(worst).toBeLessThan(1e-5);
});

test('the level of any field becomes a true distance', async () => {
  const bowl = {
    quantity: 'value',
    bounds: { min: [-1, -1, -1], max: [1, 1, 1] },
    sample: async (points) => ({
      values: new Float32Array(points.length / 3).map(
        (_, n) => 7 * Math.hypot(...points.subarray(3 * n, 3 * n + 3)) ** 2,
      ),
    }),
  };
  expect(
    worstError(await threshold(bowl, grid, { ...settings, level: 7 * 0.81 }, compute, task), ballDistance(0.9)),
  ).toBeLessThan(0.1);
  const shrunk = await threshold(
    distanceTo(box()),
    grid,
    { ...settings, kind: 'occupancy', level: -0.5 },
    compute,
    task,
  );
  expect(valuesOf(shrunk).filter(Boolean)).toHaveLength(1000);

  const { task: recording, warnings } = recordingTask();
  await threshold(bowl, grid, { ...settings, level: -1 }, compute, recording);
  expect(warnings).toEqual([expect.stringMatching(/empty.*below -1/)]);
});

test('a field that was cancelled at any step works afterwards', async () => {
  const field = windingField(lidless, defaultSumOptions, compute);
  let cancels = 0;
  for (let volume; !volume;) {
    let checks = 0;
    const signal = {
      get aborted() {
        return checks++ >= cancels;
      },
    };
    volume = await threshold(field, grid, settings, compute, createTask({ signal })).catch((error) => {
      expect(error).toBeInstanceOf(Cancelled);
      cancels++;
    });
    if (volume) expect(worstError(volume, cube)).toBeLessThan(0.4);
  }
  expect(cancels).toBeGreaterThan(5);
});

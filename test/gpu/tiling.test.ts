import { afterEach, describe, expect, test } from 'vitest';
import { methods } from '../../src/compute/backend.ts';
import { LARGEST_TILE, Pace } from '../../src/gpu/pace.ts';
import { referenceSum } from '../../src/summation/reference.ts';
import { charges, errorsOf, fields, scatter, settings, triangles } from '../backends/scene.ts';
import { hasAdapter, openGpu, recording } from '../support/gpu.ts';
import { seeded } from '../support/shapes.ts';

const queries = scatter(200);

describe.skipIf(!hasAdapter)('work on the device', () => {
  let backend;
  afterEach(() => backend.dispose());

  async function sum([sources, kernel], changes, at = queries) {
    const { task, counts } = recording();
    return { ...(await backend.sum(sources, kernel, { ...settings, ...changes }, at, task)), counts };
  }

  test('a tree is uploaded once, whatever the kernel’s parameter, until it is released', async () => {
    backend = await openGpu();
    const uploaded = async (softening) =>
      (await sum([charges, { name: 'potential', softening }], { method: 'barnes-hut' })).counts.gpuBytesUploaded;
    const first = await uploaded(0.1);
    expect(first).toBeGreaterThan(16 * charges.masses.length);
    expect(await uploaded(0.2)).toBeLessThan(queries.byteLength + 100);
    backend.release(charges);
    expect(await uploaded(0.1)).toBe(first);
  });

  test('sources larger than a binding are split', async () => {
    const sizes = [];
    const onDevice = (device) => {
      const create = device.createBuffer.bind(device);
      device.createBuffer = (wishes) => (sizes.push(wishes.size), create(wishes));
    };
    backend = await openGpu({ bindingBytes: 20_000, onDevice });
    for (const field of [fields['winding over triangles'], fields['smooth distance']]) {
      const truth = referenceSum(...field, queries);
      for (const method of methods) {
        const { values, errors, counts } = await sum(field, { method, paths: 16 });
        expect(counts.gpuDispatches).toBeGreaterThan(2 * counts.gpuReadBacks);
        expect(errorsOf(values, truth).worst).toBeLessThan(method === 'exact' ? 1e-6 : 0.02);
        if (method !== 'stochastic') continue;
        const within = values.filter((value, i) => Math.abs(value - truth[i]) < 2 * errors[i] + 1e-7);
        expect(within.length).toBeGreaterThan(160);
      }
    }
    const split = await backend.nearest(triangles, queries, 0.2, recording().task);
    expect(Math.max(...sizes)).toBeLessThanOrEqual(20_000);
    backend.dispose();
    backend = await openGpu();
    expect(split).toEqual(await backend.nearest(triangles, queries, 0.2, recording().task));
  });

  test('an exact sum over many sources takes several passes and keeps its digits', async () => {
    backend = await openGpu();
    const positions = Float32Array.from({ length: 3 * 100_001 }, seeded(5));
    const field = [{ kind: 'points', positions, masses: new Float32Array(100_001).fill(1e-5) }, fields.potential[1]];
    const at = scatter(10);
    const { values, counts } = await sum(field, {}, at);
    expect(counts).toMatchObject({ gpuDispatches: 4, gpuReadBacks: 1 });
    expect(errorsOf(values, referenceSum(...field, at)).worst).toBeLessThan(2e-6);
  });

  test('the size of tiles changes no byte', async () => {
    backend = await openGpu();
    const few = { kind: 'points', positions: scatter(250, 9), masses: new Float32Array(250).fill(1) };
    const run = () => sum([few, fields.potential[1]], { method: 'stochastic', frontier: 0 }, scatter(4000));
    const growing = await run();
    backend.dispose();
    backend = await openGpu({ bindingBytes: 7168 });
    const small = await run();
    expect(small.counts.gpuReadBacks).toBeGreaterThanOrEqual(9);
    expect(small.values).toEqual(growing.values);
  });

  test('a tile is submitted before the one before it is read', async () => {
    let order = '';
    const onDevice = (device) => {
      const submit = device.queue.submit.bind(device.queue);
      device.queue.submit = (commands) => ((order += 's'), submit(commands));
    };
    backend = await openGpu({ onDevice });
    const { task } = recording({ onCount: (name) => name === 'gpuReadBacks' && (order += 'r') });
    await backend.nearest(triangles, scatter(5000), Infinity, task);
    expect(order).toMatch(/^ssr/);
  });

  test('calls that overlap give the same bytes, and leave the device no wait between them', async () => {
    backend = await openGpu();
    const lists = [1, 2, 3].map((seed) => scatter(1500, seed));
    const [apart, together] = [recording(), recording()];
    const expected = [];
    for (const at of lists) expected.push(await backend.nearest(triangles, at, Infinity, apart.task));
    const found = await Promise.all(lists.map((at) => backend.nearest(triangles, at, Infinity, together.task)));
    expect(found).toEqual(expected);
    expect(apart.counts.gpuWaits).toBeGreaterThanOrEqual(3);
    expect(together.counts.gpuWaits).toBeLessThan(3);
  });

  test('the shaders for devices without subgroups are right too', async () => {
    backend = await openGpu({ subgroups: false });
    for (const field of [fields['winding over triangles'], fields['smooth distance']]) {
      for (const method of ['barnes-hut', 'stochastic']) {
        const { values } = await sum(field, { method, order: 2 });
        expect(errorsOf(values, referenceSum(...field, queries)).mean).toBeLessThan(3e-4);
      }
    }
  });
});

describe('the pace of dispatches', () => {
  /** The milliseconds of 20 dispatches on a device with this cost for each query, after a fixed one. */
  function run(pace, perQuery, fixed = 0.2) {
    return Array.from({ length: 20 }, () => {
      const milliseconds = fixed + pace.queries * perQuery;
      pace.record(pace.queries, milliseconds);
      return milliseconds;
    });
  }

  test.each([1e-4, 1e-2, 0.2])('settles near 100 ms at %f ms a query, and follows a change', (perQuery) => {
    const pace = new Pace(64);
    const times = run(pace, perQuery);
    expect(Math.max(...times)).toBeLessThan(110);
    expect(times.at(-1)).toBeGreaterThan(80);
    expect(run(pace, 3 * perQuery)[1]).toBeLessThan(110);
  });

  test('stays between its bounds', () => {
    const pace = new Pace(2048);
    run(pace, 1e-7);
    expect(pace.queries).toBe(LARGEST_TILE);
    run(pace, 0, 200);
    expect(pace.queries).toBe(2048);
  });
});

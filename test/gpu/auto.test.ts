import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { methods, roulettes } from '../../src/compute/backend.ts';
import { CPU_FEED, GPU_FEED, inCalls } from '../../src/compute/feed.ts';
import { createCpuCompute } from '../../src/cpu/compute.ts';
import { AutoBackend } from '../../src/engine/auto-backend.ts';
import { checkedBackend } from '../../src/engine/checked-backend.ts';
import { GpuFailure } from '../../src/gpu/failure.ts';
import { charges, fields, scatter, settings, triangles } from '../backends/scene.ts';
import { hasAdapter, openGpu, recording } from '../support/gpu.ts';
import { createPool } from '../support/pool.ts';

describe('auto', () => {
  /** Devices on a clock of their own. Each fills its values with its mark, and the CPU takes 0.7 ms a query. */
  function rig({ each = 0.07, fixed = 1, failAt = Infinity } = {}) {
    let now = 0;
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => now);
    onTestFinished(() => clock.mockRestore());
    const device = (mark, feed, cost) => ({
      feed,
      dispose() {},
      async sum(_sources, _kernel, _settings, queries) {
        now += cost(queries.length / 3);
        return { values: [mark] };
      },
    });
    let calls = 0;
    const gpu = device('gpu', GPU_FEED, (count) => {
      if (++calls >= failAt) throw new GpuFailure('The GPU is lost');
      return Math.max(fixed, each * count);
    });
    const open = vi.fn(async () => gpu);
    const cpu = device('cpu', CPU_FEED, (count) => 0.7 * count);
    const auto = new AutoBackend(cpu, 1, open);
    const million = { kind: 'points', positions: new Float32Array(3e6), masses: new Float32Array(1e6) };
    const { task, warnings } = recording();
    const sum = async (count) =>
      (await auto.sum(million, fields.potential[1], settings, new Float32Array(3 * count), task)).values[0];
    return { auto, open, sum, warnings, now: () => now };
  }

  test('opens the GPU only once a job has asked for enough, and counts anew for each job', async () => {
    const { auto, open, sum } = rig();
    for (let job = 0; job < 3; job++) {
      auto.beginJob();
      expect(await sum(200)).toBe('cpu');
    }
    expect(open).not.toHaveBeenCalled();
    expect([await sum(200), auto.feed, await sum(1)]).toEqual(['gpu', GPU_FEED, 'cpu']);
  });

  test('leaves a slower GPU alone, and spends little to learn that', async () => {
    const { auto, sum, now } = rig({ each: 1.4 });
    expect([await sum(50_000), auto.feed]).toEqual(['cpu', CPU_FEED]);
    expect(now()).toBeLessThan(1.03 * 0.7 * 50_000);
  });

  test('takes a GPU that is fast only when it is full', async () => {
    expect(await rig({ each: 0.01, fixed: 500 }).sum(50_000)).toBe('gpu');
  });

  test.each([1, 3])('goes on with the CPU when call %i to the GPU fails, and warns once', async (failAt) => {
    const { auto, sum, warnings } = rig({ failAt });
    expect([await sum(5000), await sum(5000), await auto.gpu()]).toEqual(['cpu', 'cpu', undefined]);
    expect(warnings).toEqual(['The GPU is lost. The CPU does the work instead']);
  });
});

describe('the first use of a shader', () => {
  const cpu = createCpuCompute(createPool(1)).backend;
  const at = scatter(4);

  test.each([
    ['zeros', () => 0],
    ['one NaN', (value, i) => (i === 7 ? NaN : value)],
    ['one dead lane', (value, i) => (i === 7 ? 0 : value)],
    ['an error of 1%', (value) => 1.01 * value],
  ])('is refused when it gives %s', async (_, spoil) => {
    const sum = async (...all) => ({ values: (await cpu.sum(...all)).values.map(spoil) });
    const nearest = async (...all) => (await cpu.nearest(...all)).map(spoil);
    const checked = checkedBackend({ ...cpu, sum, nearest }, cpu);
    const { task } = recording();
    await expect(checked.sum(charges, fields.potential[1], settings, at, task)).rejects.toThrow(/wrong values/);
    await expect(checked.nearest(triangles, at, Infinity, task)).rejects.toThrow(/wrong values/);
  });

  describe.skipIf(!hasAdapter)('on an adapter that works', () => {
    let gpu;
    afterEach(() => gpu.dispose());

    test('is let through', async () => {
      gpu = await openGpu();
      const checked = checkedBackend(gpu, cpu);
      // Each kernel meets each method, and the orders and roulettes take turns.
      const all = Object.values(fields).flatMap((field) => methods.map((method) => ({ field, method })));
      for (const [i, { field, method }] of all.entries()) {
        const round = Math.floor(i / 3);
        const chosen = { ...settings, method, order: round % 3, roulette: roulettes[round % 4] };
        expect((await checked.sum(...field, chosen, at, recording().task)).values).toHaveLength(4);
      }
      expect(await checked.nearest(triangles, at, Infinity, recording().task)).toHaveLength(4);
    });
  });
});

test('calls cover every query once, overlap as the feed says, and have all ended when one fails', async () => {
  const seen = [];
  let running = 0;
  const call = async (first, count) => {
    seen.push([first, count, ++running]);
    await new Promise((resolve) => setImmediate(resolve));
    running--;
    if (seen.length > 4) throw new Error('lost');
  };
  const [small, large] = [CPU_FEED.queries, GPU_FEED.queries];
  await inCalls(small + large + 64, { feed: GPU_FEED }, call);
  expect(seen).toEqual([
    [0, small, 1],
    [small, large, 1],
    [small + large, 64, 2],
  ]);
  await expect(inCalls(9 * large, { feed: GPU_FEED }, call)).rejects.toThrow('lost');
  expect(running).toBe(0);
});

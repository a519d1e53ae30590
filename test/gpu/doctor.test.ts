import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { createTask } from '../../src/core/task.ts';
import { createCpuBackend } from '../../src/cpu/backend.ts';
import { createMeshKernels } from '../../src/cpu/mesh/kernels.ts';
import { examine } from '../../src/engine/doctor/examine.ts';
import { chooseAdapter } from '../../src/gpu/adapter.ts';
import { mayHaveGpu } from '../../src/node/gpu-platform.ts';
import { hasAdapter } from '../support/gpu.ts';
import { createPool } from '../support/pool.ts';

const program = join(import.meta.dirname, '../../dist/node/windvox.js');
const doctor = (env, ...words) => spawnSync(process.execPath, [program, 'doctor', ...words], { env, encoding: 'utf8' });

describe('windvox doctor', () => {
  test.skipIf(!hasAdapter)('names the adapter, and checks and times both back ends', () => {
    const { status, stdout, stderr } = doctor(process.env, '--json');
    expect([status, stderr]).toEqual([0, '']);
    const { adapters, backends } = JSON.parse(stdout);
    expect(backends.map(({ backend }) => backend)).toEqual(['cpu', 'gpu']);
    expect(backends[1].device).toBe(adapters[0].name);
    for (const { checks } of backends) {
      expect(checks.filter(({ right, queriesPerSecond }) => right && queriesPerSecond > 0)).toHaveLength(13);
    }
  });

  test.skipIf(mayHaveGpu())('says what to do when there is no adapter', () => {
    const { status, stdout } = doctor({ PATH: '' });
    expect(status).toBe(0);
    expect(stdout).toMatch(/Adapter: none.*takes the CPU.*install its driver.*install Chromium.*potential, exact +ok/s);
  });

  test('finds the back end that gives zeros or NaN', async () => {
    const pool = createPool(1);
    const sound = createCpuBackend(pool, createMeshKernels(pool));
    const spoilt = {
      async sum(...values) {
        const sums = await sound.sum(...values);
        if (values[2].method === 'stochastic') sums.values.fill(0, 0, 128);
        return sums;
      },
      nearest: async (...values) => (await sound.nearest(...values)).fill(NaN, 0, 1),
      release: (sources) => sound.release(sources),
    };
    for (const { name, right } of await examine(spoilt, createTask(), 0)) {
      expect([name, right]).toEqual([name, !/stochastic|nearest/.test(name)]);
    }
  });
});

test('a software adapter is taken only when allowed, even if it does not say what it is', async () => {
  const having = (info) => ({ requestAdapter: async () => ({ info }) });
  const llvmpipe = having({ isFallbackAdapter: false, device: 'llvmpipe-llvm-15' });
  expect(await chooseAdapter(llvmpipe, false)).toBeUndefined();
  expect(await chooseAdapter(having({ isFallbackAdapter: true }), false)).toBeUndefined();
  expect(await chooseAdapter(llvmpipe, true)).toBeDefined();
  expect(await chooseAdapter(having({ isFallbackAdapter: false, device: 'radeon-rx-7600' }), false)).toBeDefined();
});

import { afterEach, beforeAll, describe, expect, test } from 'vitest';
import { Cancelled } from '../../src/core/errors.ts';
import { withAdvice } from '../../src/graph/recipes/flags.ts';
import { charges, scatter, settings, triangles } from '../backends/scene.ts';
import { hasAdapter, openGpu, recording } from '../support/gpu.ts';

const queries = scatter(2500);
const sum = (backend, task) => backend.sum(charges, { name: 'potential', softening: 0.1 }, settings, queries, task);

/** Puts `replacement` in the place of the second call of a method. */
function secondCall(object, method, replacement) {
  const real = object[method].bind(object);
  let calls = 0;
  object[method] = (...values) => (++calls === 2 ? replacement(real, ...values) : real(...values));
}

const faults = {
  'a device lost in mid-call': (device) =>
    secondCall(device.queue, 'submit', (submit, commands) => {
      submit(commands);
      device.destroy();
    }),
  'a validation error': (device) =>
    secondCall(device.queue, 'writeBuffer', (write, buffer, _, ...data) => write(buffer, buffer.size, ...data)),
  'a buffer that cannot be made': (device) =>
    secondCall(device, 'createBuffer', (create, wishes) => create({ ...wishes, size: 2 ** 40 })),
  'a dispatch that is dropped with no error': (device) => secondCall(device.queue, 'submit', () => {}),
};

describe.skipIf(!hasAdapter)('a GPU that fails', () => {
  let backend;
  let expected;
  beforeAll(async () => {
    backend = await openGpu();
    expected = (await sum(backend, recording().task)).values;
    expect(expected.every((value) => value < 0)).toBe(true);
    backend.dispose();
  });
  afterEach(() => backend.dispose());

  test.each(Object.keys(faults))('starts again after %s, and says so', async (fault) => {
    let devices = 0;
    backend = await openGpu({ onDevice: (device) => devices++ === 0 && faults[fault](device) });
    const { task, warnings } = recording();
    expect((await sum(backend, task)).values).toEqual(expected);
    expect(warnings).toEqual([expect.stringMatching(/GPU failed/)]);
  });

  test.each(Object.keys(faults))('reports %s that keeps coming back', async (fault) => {
    backend = await openGpu({ onDevice: faults[fault] });
    expect(await sum(backend, recording().task).catch(withAdvice)).toMatch(/failed 3 times.*--backend cpu/s);
  });

  test('does not take the last tile of the same size for one that was dropped', async () => {
    const devices = [];
    backend = await openGpu({ onDevice: (device) => devices.push(device) });
    const nearest = (at) => backend.nearest(triangles, at, Infinity, recording().task);
    const wanted = await nearest(scatter(64, 2));
    await nearest(scatter(64, 3));
    devices[0].queue.submit = () => {};
    expect(await nearest(scatter(64, 2))).toEqual(wanted);
  });

  test('replaces a device that was lost while idle, without a word', async () => {
    const devices = [];
    backend = await openGpu({ onDevice: (device) => devices.push(device) });
    const { task, warnings } = recording();
    await sum(backend, task);
    devices[0].destroy();
    await devices[0].lost;
    expect((await sum(backend, task)).values).toEqual(expected);
    expect(warnings).toEqual([]);
  });

  test('works on after a call was cancelled', async () => {
    backend = await openGpu();
    const signal = { aborted: false };
    const { task } = recording({ signal, onProgress: () => (signal.aborted = true) });
    await expect(sum(backend, task)).rejects.toThrow(Cancelled);
    expect((await sum(backend, recording().task)).values).toEqual(expected);
  });
});

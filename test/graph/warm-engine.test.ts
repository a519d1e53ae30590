import { afterEach, describe, expect, it, vi } from 'vitest';
import { Heap } from '../../src/cpu/heap.ts';
import { bakeDocument } from '../../src/graph/recipes/bake.ts';
import { queryDocument } from '../../src/graph/recipes/query.ts';
import { memoryFiles, objOf, testEngine } from '../support/graphs.ts';
import { box, join, keepFaces, sphere } from '../support/shapes.ts';

const broken = objOf(
  join(
    keepFaces(sphere(1, [0, 0, 0], 8), ([, , z]) => z < 0.7),
    box([0.5, 0, 0], [2, 0.5, 0.5]),
  ),
);
const bake = (options) => bakeDocument('a.obj', 'a.npy', { resolution: 12, ...options });

afterEach(() => void vi.restoreAllMocks());

describe.each([
  ['a level set', bake({})],
  ['a thickened one', bake({ thickness: 0.4, method: 'barnes-hut' })],
  ['a sampled one', bake({ samples: 1000, method: 'stochastic' })],
  ['unsigned distances', bake({ kind: 'udf' })],
  ['a potential', bake({ kind: 'potential', samples: 1000, method: 'barnes-hut' })],
  ['a query of distances', queryDocument('a.obj', { axis: 'y', resolution: 8 }, 'a.npy', { field: 'sdf' })],
  ['a query', queryDocument('a.obj', { axis: 'y', resolution: 8 }, 'a.npy', { field: 'inside', method: 'stochastic' })],
])('%s on a warm engine', (_, document) => {
  it('is the same after jobs that were cancelled at each stage, and leaves no memory behind', async () => {
    const [allocate, free] = [vi.spyOn(Heap.prototype, 'allocate'), vi.spyOn(Heap.prototype, 'free')];
    const files = memoryFiles({ 'a.obj': broken });
    const engine = testEngine(files);
    await engine.run({ id: 0, document });
    const undisturbed = files.held.get('a.npy');
    await engine.clear();
    files.held.delete('a.npy');

    // Each job gets one stage further than any before it.
    const met = new Set();
    const stop = ({ type, stage }) => type === 'stage' && !met.has(stage) && met.add(stage) && engine.cancel(1);
    let outcome;
    do outcome = await engine.run({ id: 1, document }, stop);
    while (outcome.status === 'cancelled');
    expect([outcome.status, met.size > 3]).toEqual(['done', true]);
    expect(files.held.get('a.npy').equals(undisturbed)).toBe(true);

    await engine.clear();
    expect(free).toHaveBeenCalledTimes(allocate.mock.calls.length);
  });
});

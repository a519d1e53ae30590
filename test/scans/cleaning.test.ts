import { describe, expect, it } from 'vitest';
import { createTask } from '../../src/core/task.ts';
import { attribute, normalsOf, valuesOf, withAttributes } from '../../src/geometry/attributes.ts';
import { boundsOf } from '../../src/geometry/bounds.ts';
import { cleanPoints } from '../../src/geometry/scan/clean-points.ts';
import { fillDown } from '../../src/geometry/scan/fill-down.ts';
import { unmatchedEdges } from '../../src/geometry/unmatched-edges.ts';
import { bakeDocument } from '../../src/graph/recipes/bake.ts';
import { queryDocument } from '../../src/graph/recipes/query.ts';
import { enclosedVolume } from '../support/volumes.ts';
import { ball, cloudOf, hills, times } from './clouds.ts';

async function cleaned(cloud, options = {}) {
  const notes = [];
  const task = createTask({ onNote: (text, remedy) => notes.push([text, remedy.parameter]) });
  return {
    ...(await cleanPoints(cloud, { points: 'auto', keepStrays: false, estimateNormals: false, ...options }, task)),
    notes,
  };
}

describe('cleaning', () => {
  const scan = ball(2000).map(([x, y, z]) => [x, y, z + 40]);

  it.each([
    ['pixels with no depth', times(3000, () => [0, 0, 0]), /3,000 of 5,000 .* 0 0 0/],
    ['pixels marked with a number', times(500, () => [-9999, -9999, -9999]), /500 of 2,500 .* one distant place/],
    ['a small clump very far off', ball(30, 0.1).map(([x, y, z]) => [x + 400, y, z]), /30 of 2,030 .* far/],
    [
      'far strays',
      [
        [0, 0, 0],
        [9, 0, 40],
        [9.01, 0, 40],
        [1e20, 1, 1],
      ],
      /4 of 2,004 .* far/,
    ],
  ])('leaves out %s, unless they are to be kept', async (_, extra, note) => {
    const cloud = cloudOf([...extra, ...scan], [...extra.map(() => [0, 0, 1]), ...ball(2000)]);
    const result = await cleaned(cloud);
    expect([...result.positions]).toEqual(scan.flat());
    expect(normalsOf(result)).toEqual(Float32Array.from(ball(2000).flat()));
    expect(result.notes).toEqual([[expect.stringMatching(note), 'keepStrays']]);
    expect((await cleaned(cloud, { keepStrays: true })).positions).toBe(cloud.positions);
  });

  it.each([
    ['a small thing far off', [...scan, ...ball(60, 0.1)]],
    ['a repeated pole', [...scan, ...times(200, () => [0, 0, 41.01])]],
    ['a sparse mast', [...scan, ...times(15, (n) => [0, 0, 41 + 0.3 * n])]],
    ['a true point at the origin', [...hills(500), [0, 0, 0], [0, 0, 0]]],
  ])('keeps %s', async (_, points) => {
    expect(await cleaned(cloudOf(points))).toMatchObject({ positions: { length: 3 * points.length }, notes: [] });
  });

  it('drops the normals that are to be estimated', async () => {
    expect(normalsOf(await cleaned(cloudOf(ball(10), ball(10)), { estimateNormals: true }))).toBeUndefined();
  });

  it('is for solids, and never for masses or query points', () => {
    const cleanedBy = ({ links }) => links.filter(({ to }) => to.node === 'clean-points').map(({ from }) => from.node);
    expect(cleanedBy(bakeDocument('a.xyz', 'a.vdb'))).toEqual(['import']);
    expect(cleanedBy(bakeDocument('a.xyz', 'a.vdb', { kind: 'potential' }))).toEqual([]);
    expect(cleanedBy(queryDocument('a.xyz', 'at.csv', 'a.csv', { field: 'inside' }))).toEqual(['import']);
  });
});

describe('filling down', () => {
  const withLake = hills(20_000).filter(([x, y]) => Math.hypot(x, y) > 0.2);

  it.each(['z', 'y'])('makes a closed block under terrain whose %s is up, with its colour', async (up) => {
    const bare = { ...cloudOf(withLake.map(([x, y, z]) => (up === 'z' ? [x, y, z] : [y, z, x]))), up };
    const green = Float32Array.from(withLake.flatMap(() => [0, 0.5, 0]));
    const block = await fillDown(withAttributes(bare, attribute('point', 'colour', green, 3)), 0.75, createTask());
    expect(unmatchedEdges(block)).toHaveLength(0);
    expect(boundsOf(block).min['xyz'.indexOf(up)]).toBeCloseTo(-1, 2);
    // The hills' mean height is 0.
    expect(Math.abs(enclosedVolume(block) / 4 - 1)).toBeLessThan(0.02);
    expect(new Set(valuesOf(block, 'point', 'colour'))).toEqual(new Set([0, 0.5]));
  });

  it('follows the outline of the ground', async () => {
    const block = await fillDown(
      cloudOf(
        hills(20_000)
          .filter(([x, y]) => x < 0 || y < 0)
          .map(([x, y]) => [x, y, 0]),
      ),
      1,
      createTask(),
    );
    expect(Math.abs(enclosedVolume(block) / 3 - 1)).toBeLessThan(0.03);
  });

  it('refuses a wall', async () => {
    await expect(fillDown(cloudOf(hills(50).map(([x, y]) => [0, x, y])), 0, createTask())).rejects.toThrow(/no ground/);
  });
});

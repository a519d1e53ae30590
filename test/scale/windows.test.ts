import { writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { createTask } from '../../src/core/task.ts';
import { bakeDocument } from '../../src/graph/recipes/bake.ts';
import { sayingOnce } from '../../src/volume/windows.ts';
import { npyValues, workspace } from '../support/command.ts';
import { memoryFiles, objOf, testEngine } from '../support/graphs.ts';
import { box, join } from '../support/shapes.ts';

/** A grid that is large enough to be streamed, with little in it. The middle box lies on a corner of eight windows. */
const scattered = objOf(
  join(
    box([0, 0, 0], [9, 9, 9]),
    box([500.2, 501.3, 498.1], [520.4, 521.3, 519.2]),
    box([1270, 1270, 1270], [1280, 1280, 1280]),
  ),
);

describe('a VDB that is made in windows', () => {
  it.each([[{ resolution: 1280 }], [{ voxelSize: 1, kind: 'fog' }], [{ resolution: 1280, channels: 'gradient,part' }]])(
    'holds what the whole one does: %j',
    async (options) => {
      const { path, bytes, list } = workspace({ 'a.obj': scattered });
      const { bake } = await import(new URL('../../dist/node/library.mjs', import.meta.url).href);
      const { counts } = await bake(path('a.obj'), path('a.vdb'), { ...options, backend: 'cpu' });
      expect(counts.windows).toBeGreaterThan(26);
      expect(list().filter((name) => name.startsWith('.'))).toEqual([]);

      // These files have no place to spill to, so the volume is made whole.
      const files = memoryFiles({ 'a.obj': scattered });
      const outcome = await testEngine(files).run({ id: 1, document: bakeDocument('a.obj', 'a.vdb', options) });
      expect(outcome.summary.counts.windows).toBeUndefined();
      const whole = Buffer.from(await files.read('a.vdb'));
      if (!options.kind && !options.channels) return expect(bytes('a.vdb').equals(whole)).toBe(true);

      // In fog and channels, a uniform block may be a tile in one file and a leaf in the other, so their voxels are compared.
      writeFileSync(path('b.vdb'), whole);
      const around = { bounds: [488, 488, 488, 536, 536, 536], band: 3 };
      for (const name of ['a', 'b']) await bake(path(`${name}.vdb`), path(`${name}.npy`), around);
      for (const layer of ['npy', ...(options.channels ? ['gradient.npy', 'part.npy'] : [])])
        expect(bytes(`a.${layer}`).equals(bytes(`b.${layer}`))).toBe(true);
      expect(new Set(npyValues(bytes('a.npy'))).size).toBeGreaterThan(3);
    },
  );

  it('may be 8192 voxels long', async () => {
    const { windvox } = workspace({ 'rod.obj': objOf(box([0, 0, 0], [1000, 1, 1])) });
    const { stdout } = await windvox('bake rod.obj -o a.vdb --resolution 8192 --json');
    expect(JSON.parse(stdout)).toMatchObject({ size: [8198, 15, 15], warnings: [] });
  });
});

it.each([
  ['-o a.stl --resolution 4096', 'Only a .vdb or .zarr'],
  ['-o a.vdb --resolution 4096 --band full', 'limit of 2304'],
  ['-o a.vdb --voxel-size 0.0001', 'limit of 8448'],
  ['-o a.stl --resolution 2048 --band 100', 'narrower band'],
  ['-o a.vdb --shard 1/2', '.zarr'],
  ['-o a.zarr --channels part', 'cannot hold the channel part'],
])('refuses %s', async (words, cause) => {
  const { windvox, list } = workspace({ 'a.obj': objOf(box()) });
  expect(await windvox(`bake a.obj ${words}`)).toMatchObject({ code: 2, stderr: expect.stringContaining(cause) });
  expect(list()).toEqual(['a.obj']);
});

it('says a remark once, though each window names other places', () => {
  const notes = [];
  const task = sayingOnce(createTask({ onNote: (message) => notes.push(message) }));
  for (const message of [
    'Thickened to 0.1, near (1, 2, 3)',
    'Thickened to 0.1, near (-4, 5, 6) and elsewhere',
    'Welded 3 points',
  ])
    task.part(0, 1).note(message);
  expect(notes).toEqual(['Thickened to 0.1, near (1, 2, 3)', 'Welded 3 points']);
});

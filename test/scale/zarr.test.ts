import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { createStudio } from '../batch/studio.ts';
import { npyValues } from '../support/command.ts';
import { objOf } from '../support/graphs.ts';
import { box, join, sphere } from '../support/shapes.ts';
import { readLevel, worstOver } from './zarr.ts';

/** Three windows long at this resolution, with a ball across the first seam. */
const rod = objOf(join(box([0, 0, 0], [60, 1.3, 1.1]), sphere(1.2, [25.3, 0.6, 0.5])));
const words = ['rod.obj', '--resolution', '601', '--band', '3', '--json'];

function setUp() {
  const studio = createStudio({ 'rod.obj': rod });
  const bake = (output, ...more) => studio.windvox('bake', ...words, '-o', output, ...more);
  const hidden = () => fs.readdirSync(studio.at('.')).filter((name) => name.startsWith('.'));
  return { ...studio, bake, hidden };
}

describe('a Zarr store', () => {
  it.each(['sdf', 'occupancy', 'sdf --band full'])('holds what a whole bake does: %s', async (kind) => {
    const more = kind.split(' ');
    const { bake, at } = setUp();
    const { size, voxelSize } = bake('a.zarr', '--kind', ...more).report;
    bake('a.npy', '--kind', ...more);
    const [whole, found] = [npyValues(fs.readFileSync(at('a.npy'))), await readLevel(at('a.zarr'))];
    expect(found.size).toEqual(size);
    const worst = worstOver(size, (x, y, z) => found.at(x, y, z) - whole[(x * size[1] + y) * size[2] + z]);
    expect(worst).toBeLessThan(1e-3 * voxelSize);
  });

  it('has coarser levels that are means, and says where each lies', async () => {
    const { bake, at } = setUp();
    const { origin, voxelSize } = bake('a.zarr', '--resolution', '1030').report;
    const [{ datasets }] = JSON.parse(fs.readFileSync(at('a.zarr/zarr.json'), 'utf8')).attributes.ome.multiscales;
    expect(datasets.map(({ path }) => path)).toEqual(['0', '1', '2', '3', '4']);
    expect(datasets[2].coordinateTransformations).toEqual([
      { type: 'scale', scale: [4 * voxelSize, 4 * voxelSize, 4 * voxelSize] },
      {
        type: 'translation',
        translation: origin.map((value) => expect.closeTo(value + 1.5 * voxelSize, 9)).toReversed(),
      },
    ]);
    for (let level = 1; level < datasets.length; level++) {
      const [fine, coarse] = [await readLevel(at('a.zarr'), level - 1), await readLevel(at('a.zarr'), level)];
      const mean = (...voxel) => {
        let sum = 0;
        for (let n = 0; n < 8; n++)
          sum += fine.at(...voxel.map((index, axis) => Math.min(2 * index + ((n >> axis) & 1), fine.size[axis] - 1)));
        return sum / 8;
      };
      expect(worstOver(coarse.size, (x, y, z) => coarse.at(x, y, z) - mean(x, y, z))).toBeLessThan(1e-6);
    }
  });

  it('appears when its last shard has run, with the bytes of one bake', () => {
    const { bake, at, snapshot, hidden } = setUp();
    bake('whole.zarr');
    for (const shard of ['3/3', '1/3']) {
      expect(bake('a.zarr', '--shard', shard).report.outputs).toEqual([]);
      expect(fs.existsSync(at('a.zarr'))).toBe(false);
    }
    expect(bake('a.zarr', '--shard', '2/3').report.outputs).toMatchObject([{ path: 'a.zarr' }]);
    expect(snapshot('a.zarr')).toEqual(snapshot('whole.zarr'));
    expect(bake('a.zarr', '--shard', '1/3').stderr).toContain('finished already');
    expect(hidden()).toEqual([]);
  });

  it('resumes, and makes again a window whose file was cut short', () => {
    const { bake, at, hidden } = setUp();
    bake('a.zarr', '--shard', '1/2');
    fs.truncateSync(at(`${hidden()[0]}/store/0/c/0/0/2`), 10);
    expect(bake('a.zarr').report).toMatchObject({ counts: { windows: 2 }, outputs: [{ path: 'a.zarr' }] });
  });

  it('never mixes shards of different inputs, and keeps the earlier store until the new one is whole', () => {
    const { bake, write, snapshot, hidden } = setUp();
    bake('a.zarr', '--resolution', '20');
    const earlier = snapshot('a.zarr');
    bake('a.zarr', '--shard', '1/2');
    write('rod.obj', objOf(join(box([0, 0, 0], [60, 1.3, 1.1]), sphere(1.2, [35, 0.6, 0.5]))));
    bake('a.zarr', '--shard', '2/2');
    expect(snapshot('a.zarr')).toEqual(earlier);
    bake('a.zarr', '--shard', '1/2');
    expect(snapshot('a.zarr')).not.toEqual(earlier);
    expect(hidden()).toEqual([]);
  });

  it("leaves someone else's folder alone", () => {
    const { bake, write, snapshot } = setUp();
    write('a.zarr/zarr.json', '{}');
    expect(bake('a.zarr')).toMatchObject({ status: 2, stderr: expect.stringContaining('did not make this folder') });
    expect(Object.keys(snapshot('a.zarr'))).toEqual(['zarr.json']);
  });

  it('is skipped by a batch until it is damaged', () => {
    const { batch, at } = setUp();
    const run = () => batch('rod.obj', '-o', 'out/{name}.zarr', '--resolution', '20').report.files[0].status;
    expect([run(), run()]).toEqual(['baked', 'skipped']);
    fs.rmSync(at('out/rod.zarr/0/c'), { recursive: true });
    expect(run()).toBe('baked');
  });
});

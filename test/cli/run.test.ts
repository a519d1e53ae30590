import { expect, it } from 'vitest';
import { bakeDocument } from '../../src/graph/recipes/bake.ts';
import { serializeDocument } from '../../src/graph/serialize-document.ts';
import { workspace } from '../support/command.ts';
import { objOf } from '../support/graphs.ts';
import { sphere } from '../support/shapes.ts';

const files = {
  'asset/ball.obj': objOf(sphere()),
  'asset/a.windvox.json': serializeDocument(bakeDocument('ball.obj', 'ball.vdb', { resolution: 8 })),
  'newer.windvox.json': '{ "version": 99 }',
};

it("starts the document's paths at its folder, and those of --set at the current one", async () => {
  const { windvox, list, bytes } = workspace(files);
  await Promise.all([
    windvox('run asset/a.windvox.json'),
    windvox('run asset/a.windvox.json --set mesh-to-volume.voxel-size=0.1 --set export.path=set.vdb'),
    windvox('bake asset/ball.obj -o baked.vdb --voxel-size 0.1'),
  ]);
  expect(list('asset')).toEqual(['a.windvox.json', 'ball.obj', 'ball.vdb']);
  expect(bytes('set.vdb').equals(bytes('baked.vdb'))).toBe(true);
  expect(bytes('set.vdb').equals(bytes('asset/ball.vdb'))).toBe(false);
});

it('finds a file whose accents were saved as macOS spells them', async () => {
  const document = serializeDocument(bakeDocument('Wu\u0308rfel.obj', 'a.vdb', { resolution: 4 }));
  const { windvox } = workspace({ 'W\u00FCrfel.obj': files['asset/ball.obj'], 'a.json': document });
  expect(await windvox('run a.json')).toMatchObject({ code: 0 });
});

it.each([
  ['newer.windvox.json', /newer\.windvox\.json was saved by a newer Windvox/],
  ['asset/a.windvox.json --set treshold.band=2', /no node "treshold"; it has .*mesh-to-volume/],
  ['asset/a.windvox.json --set import.path=gone.obj', /a\.windvox\.json, node "import": Cannot read .*gone\.obj/],
])('refuses run %s', async (words, cause) => {
  expect(await workspace(files).windvox(`run ${words}`)).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(cause),
  });
});

import fs from 'node:fs';
import { relative } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { chooseTemplates, sortByFit } from '../../src/cli/batch/graphs.ts';
import { findInputs, readList } from '../../src/cli/batch/inputs.ts';
import { planItems } from '../../src/cli/batch/items.ts';
import { parseShard, shardOf } from '../../src/graph/shard.ts';
import { ItemRecord } from '../../src/cli/batch/records.ts';
import { createTemplate } from '../../src/cli/batch/template.ts';
import { makeFolderFor } from '../../src/cli/batch/write-whole.ts';
import { InputError } from '../../src/core/errors.ts';
import { bakeDocument } from '../../src/graph/recipes/bake.ts';
import { createStudio } from './studio.ts';

const names = ['a.obj', 'a.mtl', '._a.obj', 'notes.txt', 'props/B.STL', 'props/[old]/c.glb', 'props/points.csv'];
const assets = Object.fromEntries(names.map((name) => [`in/${name}`, 'x']));

it.each([
  [['in'], ['a.obj', 'props/B.STL', 'props/[old]/c.glb']],
  [['in/*'], ['a.obj']],
  [['in/**/*.{stl,csv}'], ['props/B.STL', 'props/points.csv']],
  [['in/props/[old]/*.glb'], ['props/[old]/c.glb']],
  [
    ['in/props/B.STL', 'in/./a.obj', 'in/*.obj', 'in/gone.obj'],
    ['a.obj', 'gone.obj', 'props/B.STL'],
  ],
])('finds the inputs of %j, once each and in order', async (words, expected) => {
  const { at } = createStudio(assets);
  const { inputs, unmatched } = await findInputs(words.map(at));
  expect([inputs.map(({ path }) => relative(at('in'), path)), unmatched]).toEqual([expected, []]);
});

it('reads a list as Windows saves it', async () => {
  const { at } = createStudio({
    'list.txt': Buffer.from('\uFEFF# props\r\n"C:\\my props\\é.obj"\r\n\r\n b.stl \r\n', 'utf16le'),
  });
  expect(await readList(at('list.txt'))).toEqual(['C:\\my props\\é.obj', 'b.stl']);
});

async function plan(studio, words, output) {
  const template = await createTemplate({ output: studio.at(output) }, () => {});
  const { inputs } = await findInputs(words.map(studio.at));
  const items = planItems(inputs.map((input) => ({ ...input, template })));
  return items.map(({ outputs }) => relative(studio.at(''), outputs[0]));
}

it('fills in the name, the extension and the folder, and nothing within a name', async () => {
  const studio = createStudio({ 'in/x/{ext} $&.v2.obj': '', 'in/y/z/b.stl': '' });
  expect(await plan(studio, ['in/x', 'in/y/z/b.stl'], 'out/{folder}/{name}-{ext}.vdb')).toEqual([
    'out/x/{ext} $&.v2-obj.vdb',
    'out/y/z/b-stl.vdb',
  ]);
});

it('refuses outputs that clash with each other or an input, also through links', async () => {
  const studio = createStudio({
    'in/a.obj': '',
    'in/a.stl': '',
    'two/x/a.obj': '',
    'two/y/a.obj': '',
    'out/x/.keep': '',
  });
  await expect(plan(studio, ['in'], 'out/{name}.vdb')).rejects.toThrow(/a\.obj and .*a\.stl would both write/);
  await expect(plan(studio, ['in'], 'in/{name}.stl')).rejects.toThrow(/a\.obj would replace the input .*a\.stl/);
  fs.symlinkSync('x', studio.at('out/y'));
  await expect(plan(studio, ['two'], 'out/{folder}/{name}.vdb')).rejects.toThrow(/would both write/);
});

it('refuses to bake earlier outputs onto themselves', async () => {
  const studio = createStudio({ 'out/a.stl': '' });
  new ItemRecord(bakeDocument('a.obj', 'a.stl'), [studio.at('out/a.stl')]).begin();
  await expect(plan(studio, ['out'], 'out/{name}.stl')).rejects.toThrow(/would replace the input/);
});

it('gives every item to exactly one shard', () => {
  const items = Array.from({ length: 11 }, (_, i) => i);
  const shards = [1, 2, 3, 4].map((index) => shardOf(items, parseShard(`${index}/4`)));
  expect(shards.map((shard) => shard.length)).toEqual([3, 3, 3, 2]);
  expect(shards.flat().toSorted((a, b) => a - b)).toEqual(items);
  for (const text of ['0/4', '5/4', '1/0', '2', 'a/b']) expect(() => parseShard(text)).toThrow(/from 1 to N/);
});

const saved = bakeDocument('old.obj', 'old.vdb');
const withNode = (name, like) => JSON.stringify({ ...saved, nodes: { ...saved.nodes, [name]: saved.nodes[like] } });

it.each([
  [{}, /where the outputs go/],
  [{ output: 'out' }, /a name and a format/],
  [{ output: 'out/{stem}.vdb' }, /\{stem\} is unknown/],
  [{ output: '{name}.doc' }, /\.doc is not a format/],
  [{ output: '{name}.vdb', set: ['a.b=1'] }, /--set needs --graph/],
  [{ output: '{name}.vdb', graph: 'one', resolution: 8 }, /--resolution does not go with --graph/],
  [{ output: '{name}.vdb', graph: 'two-imports' }, /"import", "cutter": choose/],
  [{ output: '{name}.vdb', graph: 'two-exports' }, /"export", "preview": instead of -o/],
])('refuses the options %j', async (options, cause) => {
  const { at } = createStudio({
    one: JSON.stringify(saved),
    'two-imports': withNode('cutter', 'import'),
    'two-exports': withNode('preview', 'export'),
  });
  await expect(createTemplate({ ...options, graph: options.graph && at(options.graph) }, () => {})).rejects.toThrow(
    cause,
  );
});

it('follows a link to another folder, but not one that leads back up', async () => {
  const { at } = createStudio({ 'in/a.obj': 'x', 'in/sub/b.obj': 'x', 'library/c.obj': 'x' });
  fs.symlinkSync(at('in'), at('in/sub/up'), 'junction');
  fs.symlinkSync(at('library'), at('in/shared'), 'junction');
  const { inputs } = await findInputs([at('in')]);
  expect(inputs.map(({ path }) => relative(at('in'), path))).toEqual(['a.obj', 'shared/c.obj', 'sub/b.obj']);
});

it('says in plain words that a file is in the way of a folder', () => {
  const { at } = createStudio({ 'a.obj': 'x' });
  expect(() => makeFolderFor(at('a.obj/report.csv'))).toThrow(/a part of its path is not a folder/);
});

it('names broken links and folders that it cannot open, where the pattern reaches them', async () => {
  const { at } = createStudio({ 'in/a.obj': 'x', 'in/shut/b.obj': 'x' });
  for (const name of ['gone.obj', 'gone.png', 'library', '.lock']) fs.symlinkSync(at('nowhere'), at(`in/${name}`));
  // Permissions would not stop root.
  const { readdir } = fs;
  const spy = vi.spyOn(fs, 'readdir').mockImplementation((...all) => {
    if (/shut.?$/.test(String(all[0]))) Reflect.apply(all.at(-1), undefined, [{ code: 'EACCES' }]);
    else Reflect.apply(readdir, fs, all);
  });
  onTestFinished(() => spy.mockRestore());
  const { inputs, unreadable } = await findInputs([at('in')]);
  expect(inputs.map(({ path }) => relative(at('in'), path))).toEqual(['a.obj', 'gone.obj']);
  expect(unreadable.map(({ error }) => error)).toEqual([
    `Cannot read ${at('in/library')}: it is a link to ${at('nowhere')}, which is not there`,
    `Cannot read ${at('in/shut')}: permission is denied`,
  ]);
  expect((await findInputs([at('in/*.obj')])).unreadable).toEqual([]);
});

it('shares a graph between inputs that are baked alike, and fails only those that the options do not suit', async () => {
  const inputs = ['a.obj', '{name}.obj', 'c.ply'].map((path) => ({ path, folder: '' }));
  const templateOf = await chooseTemplates({ output: '{name}.vdb' }, () => {});
  expect(templateOf(inputs[0])).toBe(templateOf(inputs[1]));
  const picky = (input) => {
    if (input.path === 'c.ply') throw new InputError('not for scans');
    return templateOf(input);
  };
  expect(sortByFit(inputs, picky).refused).toEqual([{ path: 'c.ply', error: 'c.ply: not for scans' }]);
  expect(() => sortByFit(inputs.slice(2), picky)).toThrow('not for scans');
});

import fs from 'node:fs';
import { parse } from 'csv-parse/sync';
import { expect, it } from 'vitest';
import { bakeDocument } from '../../src/graph/recipes/bake.ts';
import { boxes, boxObj, createStudio, program, statusesOf } from './studio.ts';

const SMALL = ['--resolution', '12'];

it('writes what bake writes, goes on past bad files, and reports names as text', () => {
  const formula = '=SUM(1,2) "é".obj';
  const studio = createStudio({ 'a.obj': boxObj(1), [formula]: 'v 1 2\nf 1 2 3\n', 'props/z.obj': boxObj(5) });
  const run = studio.batch(
    '.',
    'gone.obj',
    '*.fbx',
    '-o',
    'out/{folder}/{name}.vdb',
    ...SMALL,
    '--report',
    'logs/report.csv',
  );
  expect(run.status).toBe(2);
  expect(run.report).toMatchObject({ baked: 2, skipped: 0, failed: 3 });
  expect(run.stderr).toContain(`error: ${formula}: line 1:`);
  expect(run.stderr).toContain('2 baked, 0 up to date, 3 failed');
  expect(Object.keys(studio.visible('out'))).toEqual(['a.vdb', 'props/z.vdb']);
  expect(studio.windvox('bake', 'props/z.obj', '-o', 'logs/z.vdb', ...SMALL).status).toBe(0);
  expect(studio.snapshot('logs')['z.vdb']).toBe(studio.snapshot('out')['props/z.vdb']);
  const rows = parse(fs.readFileSync(studio.at('logs/report.csv')), { columns: true, bom: true });
  expect(rows.map(({ input, status }) => [input, status])).toEqual([
    ['*.fbx', 'failed'],
    [`'${formula}`, 'failed'],
    ['a.obj', 'baked'],
    ['gone.obj', 'failed'],
    ['props/z.obj', 'baked'],
  ]);
  expect(rows.flatMap(Object.values).filter((cell) => /^[=+\-@]/.test(cell))).toEqual([]);
});

it.each([
  [['in', 'more', '-o', 'out/{name}.vdb'], /in\/box0.obj and more\/box0.obj would both write/],
  [['in', '-o', 'out/{name}.npy', '--report', 'out/box1.npy.json'], /the report would replace/],
  [['empty/*.obj', '-o', 'out/{name}.vdb'], /no model was found/],
  [['in', '-o', 'out/{name}.vdb', '--slurm', '--shard', '1/2'], /leave out --shard/],
])('refuses %j before any work', (words, cause) => {
  const studio = createStudio({ ...boxes(2), 'more/box0.obj': boxObj(3) });
  const { status, stderr } = studio.batch(...words);
  expect(stderr).toMatch(cause);
  expect([status, fs.existsSync(studio.at('out'))]).toEqual([2, false]);
});

it('sends each file of a list through a graph with two Imports and two Exports', () => {
  const saved = bakeDocument('old.obj', 'old.vdb');
  const nodes = {
    ...saved.nodes,
    fixed: { type: 'import', parameters: { path: 'fixed.obj' } },
    copy: { type: 'export-geometry', parameters: { path: 'copies/{name}.stl' } },
  };
  const links = [
    ...saved.links,
    { from: { node: 'fixed', socket: 'geometry' }, to: { node: 'copy', socket: 'geometry' } },
  ];
  const studio = createStudio({
    ...boxes(2),
    'graphs/g.windvox.json': JSON.stringify({ ...saved, nodes, links }),
    'graphs/fixed.obj': boxObj(9),
  });
  const settings = ['import.path={input}', 'export.path=out/{name}.vdb', 'mesh-to-volume.resolution=6'].flatMap(
    (setting) => ['--set', setting],
  );
  const run = () =>
    studio.execute(
      [...program, 'batch', '--json', '--list', '-', '--graph', 'graphs/g.windvox.json', ...settings],
      'in/box0.obj\nin/box1.obj\n',
    );
  expect(run().report.files.map(({ size }) => size)).toEqual([
    [8, 10, 12],
    [10, 10, 12],
  ]);
  expect(Object.keys({ ...studio.visible('out'), ...studio.visible('graphs/copies') })).toEqual([
    'box0.vdb',
    'box1.vdb',
    'box0.stl',
    'box1.stl',
  ]);
  expect(run().report.skipped).toBe(2);
  studio.write('graphs/fixed.obj', boxObj(8));
  expect(run().report.baked).toBe(2);
});

it('splits a batch into shards that add up to the whole', () => {
  const studio = createStudio(boxes(3));
  const run = (...more) => studio.batch('in', '-o', 'out/{name}.vdb', ...SMALL, '--report', 'r{shard}.json', ...more);
  expect(statusesOf(run('--shard', '2/2'))).toEqual({ 'in/box1.obj': 'baked' });
  expect(JSON.parse(fs.readFileSync(studio.at('r2.json'), 'utf8')).baked).toBe(1);
  expect(statusesOf(run('--shard', '1/2'))).toEqual({ 'in/box0.obj': 'baked', 'in/box2.obj': 'baked' });
  expect(run().report.skipped).toBe(3);
});

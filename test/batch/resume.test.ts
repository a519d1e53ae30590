import { once } from 'node:events';
import fs from 'node:fs';
import { expect, it } from 'vitest';
import { TEMPORARY_SUFFIX, temporaryName, temporaryPrefix } from '../../src/node/temporary-names.ts';
import { gltf, pack, theBox } from '../read/files.ts';
import { boxes, boxObj, createStudio, program, statusesOf } from './studio.ts';

const baked = (run) => Object.keys(statusesOf(run)).filter((input) => statusesOf(run)[input] === 'baked');

it('bakes again exactly what has changed', () => {
  const buffer = (scale) =>
    Buffer.concat([
      pack(
        'f4',
        theBox.positions.map((x) => scale * x),
      ),
      pack('u2', theBox.triangles),
    ]);
  const studio = createStudio({
    ...boxes(6),
    'in/scene.gltf': gltf(undefined, { buffers: [{ byteLength: 168, uri: 'scene.bin' }] }),
    'in/scene.bin': buffer(1),
  });
  const run = (resolution, ...more) => studio.batch('in', '-o', 'out/{name}.npy', '--resolution', resolution, ...more);
  expect(baked(run('8'))).toHaveLength(7);
  expect(run('8', '--threads', '1')).toMatchObject({ status: 0, report: { baked: 0, skipped: 7 } });

  // Edited, with the same size and time.
  const { mtime } = fs.statSync(studio.at('in/box0.obj'));
  studio.write('in/box0.obj', boxObj(7));
  fs.utimesSync(studio.at('in/box0.obj'), mtime, mtime);
  fs.rmSync(studio.at('out/box1.npy'));
  fs.rmSync(studio.at('out/box2.npy.json'));
  fs.truncateSync(studio.at('out/box3.npy'), 100);
  studio.write('in/box4.obj', boxes(6)['in/box4.obj']);
  studio.write('in/scene.bin', buffer(2));
  expect(baked(run('8'))).toEqual(['in/box0.obj', 'in/box1.obj', 'in/box2.obj', 'in/box3.obj', 'in/scene.gltf']);
  expect(baked(run('9'))).toHaveLength(7);
  expect(baked(run('9', '--force'))).toHaveLength(7);

  for (const folder of ['in', 'out']) fs.cpSync(studio.at(folder), studio.at(`copy/${folder}`), { recursive: true });
  expect(baked(studio.batch('copy/in', '-o', 'copy/out/{name}.npy', '--resolution', '9'))).toEqual([]);
});

it('does not take its own meshes for inputs, and keeps an output whose input has gone bad', () => {
  const studio = createStudio(boxes(1));
  const run = () => studio.batch('in', '-o', 'in/{name}.fixed.stl', '--resolution', '8');
  expect(statusesOf(run())).toEqual({ 'in/box0.obj': 'baked' });
  expect(statusesOf(run())).toEqual({ 'in/box0.obj': 'skipped' });
  const before = studio.visible('in')['box0.fixed.stl'];
  studio.write('in/box0.obj', 'f 1 2 3\n');
  for (let again = 0; again < 2; again++) expect(statusesOf(run())).toEqual({ 'in/box0.obj': 'failed' });
  expect(studio.visible('in')['box0.fixed.stl']).toBe(before);
});

const into = (folder) => ['in', '-o', `${folder}/{name}.npy`, '--resolution', '64', '--kind', 'occupancy'];

it('ends with the same bytes after being killed again and again, and never shows a partial file', async () => {
  const studio = createStudio({ ...boxes(12), 'out/.keep': '', 'calm/.keep': '' });
  expect(studio.batch(...into('calm')).status).toBe(0);
  const calm = studio.snapshot('calm');
  for (const changes of [1, 3, 6, 7]) {
    const child = studio.start(...into('out'));
    let seen = 0;
    const watcher = fs.watch(studio.at('out'), (_, name) => {
      if (name?.endsWith(TEMPORARY_SUFFIX) && ++seen === changes) child.kill('SIGKILL');
    });
    const [, signal] = await once(child, 'exit');
    watcher.close();
    if (changes === 1) expect(signal).toBe('SIGKILL');
    expect(calm).toMatchObject(studio.visible('out'));
  }
  expect(studio.batch(...into('out')).status).toBe(0);
  expect(studio.snapshot('out')).toEqual(calm);
});

it("removes its own leftovers, and not another shard's", () => {
  const long = 'a name so long that its first fifty characters are shared';
  const leftovers = ['1.npy', '1.npy.json', '2.npy'].map(
    (end) => `out/${temporaryPrefix(long + end)}abc${TEMPORARY_SUFFIX}`,
  );
  const inputs = { [`in/${long}1.obj`]: boxObj(1), [`in/${long}2.obj`]: boxObj(2) };
  const studio = createStudio({ ...inputs, ...Object.fromEntries(leftovers.map((path) => [path, 'half'])) });
  expect(studio.batch(...into('out'), '--shard', '1/2').status).toBe(0);
  expect(leftovers.map((path) => fs.existsSync(studio.at(path)))).toEqual([false, false, true]);
});

it('leaves nothing partial when the disk takes no more, and catches up later', () => {
  const studio = createStudio(boxes(3));
  studio.batch(...into('calm'));
  // The files have 96, 168 and 240 kB, and sh counts in blocks of 512 bytes.
  const full = studio.execute([
    'sh',
    '-c',
    'ulimit -f 250 && exec "$@"',
    'sh',
    ...program,
    'batch',
    '--json',
    ...into('out'),
  ]);
  expect(full).toMatchObject({ status: 1, report: { baked: 1, failed: 2 } });
  expect(full.stderr).toMatch(/in\/box1.obj: Cannot write out\/box1.npy/);
  expect(studio.snapshot('calm')).toMatchObject(studio.snapshot('out'));
  expect(studio.batch(...into('out')).report).toMatchObject({ baked: 2, skipped: 1 });
  expect(studio.snapshot('out')).toEqual(studio.snapshot('calm'));
});

it('leaves the temporary files of a running batch, here or on another machine', () => {
  const elsewhere = (unique) => `out/${temporaryPrefix('box0.npy')}${unique}-zzzzzz-7${TEMPORARY_SUFFIX}`;
  const paths = [`out/${temporaryName('box0.npy')}`, elsewhere('fresh'), elsewhere('stale')];
  const studio = createStudio({ ...boxes(1), ...Object.fromEntries(paths.map((path) => [path, 'half'])) });
  fs.utimesSync(studio.at(paths[2]), 1000, 1000);
  expect(studio.batch(...into('out')).status).toBe(0);
  expect(paths.map((path) => fs.existsSync(studio.at(path)))).toEqual([true, true, false]);
});

it.each([
  ['in', 'failed'],
  ['out', 'baked'],
])('keeps a model that was saved over an output in %s/', (folder, forced) => {
  const studio = createStudio(boxes(2));
  const run = (...more) => studio.batch('in', '-o', `${folder}/{name}.stl`, '--resolution', '8', ...more);
  run();
  studio.write(`${folder}/box0.stl`, 'solid mine');
  const again = run();
  expect([again.status, statusesOf(again)]).toEqual([2, { 'in/box0.obj': 'failed', 'in/box1.obj': 'skipped' }]);
  expect(again.stderr).toContain(`${folder}/box0.stl is not the file that a batch wrote`);
  expect(fs.readFileSync(studio.at(`${folder}/box0.stl`), 'utf8')).toBe('solid mine');
  expect(statusesOf(run('--force'))['in/box0.obj']).toBe(forced);
});

it("tells its own mesh from the user's after a kill that left no hash", () => {
  const studio = createStudio(boxes(2));
  const run = () => studio.batch('in', '-o', 'in/{name}.stl', '--resolution', '8');
  run();
  const records = fs.readdirSync(studio.at('in/.windvox'));
  for (const name of records) studio.write(`in/.windvox/${name}`, '');
  studio.write('in/box0.stl', 'solid mine');
  expect(statusesOf(run())).toEqual({ 'in/box0.obj': 'failed', 'in/box1.obj': 'baked' });
  expect(fs.readFileSync(studio.at('in/box0.stl'), 'utf8')).toBe('solid mine');
  expect(fs.readdirSync(studio.at('in/.windvox'))).toEqual(records);
});

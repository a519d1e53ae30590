import { expect, it } from 'vitest';
import { npyValues, workspace } from '../support/command.ts';
import { objOf } from '../support/graphs.ts';
import { box } from '../support/shapes.ts';

const files = { 'box.obj': objOf(box()), 'at.csv': 'x,y,z\n0,0,0.5\n4,0,0\n0,-0.25,0\n', 'charge.xyz': '0 0 0\n' };
const near = (...values) => values.map((value) => expect.closeTo(value, 4));

it.each([
  ['box.obj --field winding', [1, 0, 1]],
  ['box.obj --field inside --scale 0.4', [0, 0, 1]],
  ['box.obj --field sdf', [-0.5, 3, -0.75]],
  ['box.obj --field udf', [0.5, 3, 0.75]],
  ['charge.xyz --field potential --softening 1', [-1 / 1.5, -1 / 5, -1 / 1.25]],
  ['charge.xyz --field smooth-distance --sharpness 7', [0.5, 4, 0.25]],
])('query %s', async (words, values) => {
  const { windvox, bytes } = workspace(files);
  expect(await windvox(`query ${words} --at at.csv -o out.npy`)).toMatchObject({ code: 0 });
  expect([...npyValues(bytes('out.npy'))]).toEqual(near(...values));
});

it('keeps the rows of points that are NaN, and of strays', async () => {
  const { windvox, bytes, text } = workspace({ ...files, 'at.csv': 'x,y,z\nnan,nan,nan\n0,0,0\n1001,0,0\n1,nan,0\n' });
  expect((await windvox('query box.obj --at at.csv --field sdf -o out.npy')).code).toBe(0);
  expect([...npyValues(bytes('out.npy'))]).toEqual([NaN, expect.closeTo(-1), expect.closeTo(1000), NaN]);
  await windvox('query box.obj --at at.csv --field inside -o out.csv');
  expect(text('out.csv')).toBe('x,y,z,inside\nNaN,NaN,NaN,NaN\n0,0,0,1\n1001,0,0,0\nNaN,NaN,NaN,NaN\n');
  await windvox('query box.obj --at at.csv -o out.ply');
  expect(text('out.ply')).toContain('element vertex 4\n');
});

it('writes a slice with standard errors as a table', async () => {
  const { windvox, text } = workspace(files);
  await windvox(
    'query box.obj --slice y --offset 2 --resolution 2 --field potential --samples 4096 --method stochastic --errors -o out.csv',
  );
  const [header, ...rows] = text('out.csv')
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  expect(header).toEqual(['x', 'y', 'z', 'potential', 'error']);
  expect(rows.map((row) => row[1])).toEqual(Array(64).fill('2'));
  expect(rows.some((row) => Number(row[4]) > 0)).toBe(true);
});

it.each([
  ['-o out.npy', /--at FILE/],
  ['--at at.csv -o at.csv', /would replace the input/],
  ['--at at.csv -o out.vdb', /\.npy, \.csv, \.ply/],
])('refuses query %s', async (words, cause) => {
  expect(await workspace(files).windvox(`query box.obj ${words}`)).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(cause),
  });
});

import fs from 'node:fs';
import { unzipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { createStudio } from '../batch/studio.ts';
import { npyValues, workspace } from '../support/command.ts';
import { objOf } from '../support/graphs.ts';
import { box, join, keepFaces, mesh, reversed, sphere } from '../support/shapes.ts';

const { sample } = await import(new URL('../../dist/node/library.mjs', import.meta.url).href);

async function samplesOf(geometry, options = {}) {
  const { path, bytes } = workspace({ 'a.obj': objOf(geometry) });
  const report = await sample(path('a.obj'), path('a.npz'), { count: 2000, ...options });
  const files = unzipSync(bytes('a.npz'));
  const rows = (name, width) => {
    const values = [...npyValues(Buffer.from(files[`${name}.npy`]))];
    return Array.from({ length: values.length / width }, (_, n) => values.slice(width * n, width * (n + 1)));
  };
  const arrays = { surface: 6, sharp: 6, near: 4, uniform: 4, centre: 3, scale: 1 };
  return { report, ...Object.fromEntries(Object.entries(arrays).map(([name, width]) => [name, rows(name, width)])) };
}

function toCube(row) {
  const beyond = row.slice(0, 3).map((value) => Math.abs(value) - 1);
  return Math.hypot(...beyond.map((value) => Math.max(value, 0))) + Math.min(Math.max(...beyond), 0);
}
const worst = (rows, error) => Math.max(...rows.map((row) => Math.abs(error(row))));
const share = (rows, test) => rows.filter(test).length / rows.length;
const outward = ([x, y, z, a, b, c]) => x * a + y * b + z * c;

describe('training samples', () => {
  it('of a cube that is inside out lie on it, face outward and have its distances', async () => {
    const cube = reversed(box([10, 20, 30], [14, 24, 34]));
    const { surface, sharp, near, uniform, centre, scale } = await samplesOf(cube, { spreads: [0.02] });
    expect([centre, scale]).toEqual([[[12, 22, 32]], [[0.5]]]);
    expect(worst([...surface, ...sharp], toCube)).toBeLessThan(1e-6);
    expect(worst(surface, (row) => outward(row) - 1)).toBeLessThan(1e-6);
    expect(worst(sharp, (row) => outward(row) - Math.SQRT2)).toBeLessThan(1e-6);
    expect(worst([...near, ...uniform], (row) => row[3] - toCube(row))).toBeLessThan(1e-5);
    expect(Math.hypot(...near.map((row) => row[3])) / Math.sqrt(2000) / 0.02).toBeCloseTo(1, 1);
    expect(share(uniform, ([x, y, z]) => x > 0 && y > 0 && z > 0)).toBeCloseTo(1 / 8, 1);
  });

  it('leave out buried faces, and the seam of two boxes', async () => {
    const halves = join(box([-1, -1, -1], [0.3, 1, 1]), box([-0.2, -1, -1], [1, 1, 1]), sphere(0.4));
    const { surface, sharp } = await samplesOf(halves);
    expect(worst(surface, toCube)).toBeLessThan(1e-6);
    expect(worst(sharp, (row) => outward(row) - Math.SQRT2)).toBeLessThan(1e-6);
  });

  it('fall on a cap as densely as on the faces', async () => {
    const { surface } = await samplesOf(
      keepFaces(box(), (_, face) => face >= 2),
      { rule: 'nonzero', count: 6000 },
    );
    expect(worst(surface, toCube)).toBeLessThan(0.02);
    for (let side = 0; side < 6; side++) {
      const facing = share(surface, (row) => row[3 + (side % 3)] * (side < 3 ? 1 : -1) > 0.9);
      expect(Math.abs(facing - 1 / 6)).toBeLessThan(0.02);
    }
  });

  it('lie on both sides of a sheet, or on its shell', async () => {
    const sheet = mesh(
      [
        [-1, -1, 0],
        [1, -1, 0],
        [1, 1, 0],
        [-1, 1, 0],
      ],
      [
        [0, 1, 2],
        [0, 2, 3],
      ],
    );
    const bare = await samplesOf(sheet);
    expect(share(bare.surface, (row) => row[5] === 1)).toBeCloseTo(0.5, 1);
    expect(bare.report.notes.join()).toContain('no sharp edges');
    const { surface, scale } = await samplesOf(sheet, { shell: 0.5 });
    const toSheet = (row) => {
      const [x, y, z] = row.map((value) => Math.abs(value) / scale[0][0]);
      return Math.hypot(Math.max(x - 1, 0), Math.max(y - 1, 0), z);
    };
    expect(worst(surface, (row) => toSheet(row) - 0.25)).toBeLessThan(1e-3);
  });

  it('follow the sign that is asked for', async () => {
    const { uniform } = await samplesOf(box(), { sign: 'positive-inside' });
    expect(worst(uniform, (row) => row[3] + toCube(row))).toBeLessThan(1e-5);
  });

  it('are the same from the command and from a batch, for the same seed', () => {
    const { windvox, batch, at } = createStudio({ 'a.obj': objOf(box()) });
    const bytes = (name) => fs.readFileSync(at(name));
    windvox('sample', 'a.obj', '-o', 'one.npz', '--count', '50', '--seed', '3');
    windvox('sample', 'a.obj', '-o', 'other.npz', '--count', '50', '--seed', '4');
    expect(batch('a.obj', '-o', '{name}.npz', '--count', '50', '--seed', '3').stderr).not.toContain('warning');
    expect(['a.npz', 'other.npz'].map((name) => bytes(name).equals(bytes('one.npz')))).toEqual([true, false]);
    expect(windvox('sample', 'a.obj', '-o', 'a.npz', '--spreads', '0.1,x').status).toBe(2);
  });
});

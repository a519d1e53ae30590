import { createTask } from '../../src/core/task.ts';
import { boundsOf } from '../../src/geometry/bounds.ts';
import { createGeometry } from '../../src/geometry/geometry.ts';
import { joinGeometry } from '../../src/geometry/join-geometry.ts';
import { partsOf } from '../../src/geometry/parts.ts';
import { sampleSurface } from '../../src/geometry/sample-surface.ts';
import { fluxOf } from '../../src/geometry/scan/flux.ts';
import { setMass } from '../../src/geometry/set-mass.ts';
import { createShape } from '../../src/geometry/shapes.ts';
import { columnsOf, withColumns } from '../support/columns.ts';
import { box, mesh } from '../support/shapes.ts';
import { enclosedVolume } from '../support/volumes.ts';
import { bunny, scrambled } from './faults.ts';
import { describe, expect, test } from 'vitest';

const sample = (geometry, count, seed = 0, task = createTask()) => sampleSurface(geometry, { count, seed }, task);
const sum = (values) => values.reduce((total, value) => total + value, 0);
const named = (geometry, name) => ({ ...geometry, parts: partsOf(geometry, name) });
const cable = createGeometry({
  positions: Float64Array.of(5, 0, 0, 5, 1, 0, 5, 1, 3),
  segments: Uint32Array.of(0, 1, 1, 2),
});
const massWhere = (samples, keep) =>
  sum(columnsOf(samples).ofPoints.mass.filter((_, point) => keep(samples.positions[3 * point])));

test('samples lie on their faces, point outward and share the area', async () => {
  const { positions, normals, ofPoints } = columnsOf(await sample(box(), 600));
  for (let at = 0; at < positions.length; at += 3) {
    expect(sum([0, 1, 2].map((axis) => positions[at + axis] * normals[at + axis]))).toBeCloseTo(1, 12);
  }
  expect(Math.max(...positions.map(Math.abs))).toBe(1);
  expect(sum(ofPoints.area)).toBeCloseTo(24, 4);
});

test('a seed gives the same points again, and another seed gives others', async () => {
  expect(await sample(bunny, 100, 4)).toEqual(await sample(bunny, 100, 4));
  expect((await sample(bunny, 100, 5)).positions).not.toEqual((await sample(bunny, 100, 4)).positions);
});

test.each([2, 400])(
  'samples of a square with detail %i are far more even than random ones, in any face order',
  async (detail) => {
    const { positions } = await sample(scrambled(createShape('plane', 1, detail), 1), 4096);
    const cells = new Float64Array(64);
    for (let at = 0; at < positions.length; at += 3)
      cells[8 * Math.floor(8 * positions[at] + 4) + Math.floor(8 * positions[at + 1] + 4)]++;
    // Random points would have a standard deviation of 8.
    expect(Math.sqrt(sum(cells.map((count) => (count - 64) ** 2)) / 64)).toBeLessThan(3);
  },
);

test('samples keep the bounds of their mesh, and so its grid', async () => {
  expect(boundsOf(await sample(bunny, 10))).toEqual(boundsOf(bunny));
});

test('samples enclose the volume of the mesh', async () => {
  const { positions, normals, ofPoints } = columnsOf(await sample(bunny, 20_000));
  expect(fluxOf(positions, normals, ofPoints.area).volume / enclosedVolume(bunny)).toBeCloseTo(1, 2);
});

test('curves are sampled at the spacing of the faces, and have no area', async () => {
  const alone = await sample(cable, 8);
  expect(alone.positions.filter((z, at) => at % 3 === 2 && z === 0)).toHaveLength(2);
  const { positions, ofPoints } = columnsOf(await sample(joinGeometry([box(), cable]), 2440));
  expect(positions.filter((x, at) => at % 3 === 0 && x === 5)).toHaveLength(40);
  expect(sum(ofPoints.area.filter((_, point) => positions[3 * point] === 5))).toBe(0);
  expect(sum(ofPoints.area)).toBeCloseTo(24, 3);
});

test('geometry without extent is refused', async () => {
  await expect(
    sample(
      mesh(
        [
          [0, 0, 0],
          [1, 0, 0],
        ],
        [[0, 1, 1]],
      ),
      10,
    ),
  ).rejects.toThrow('Nothing to sample');
});

describe('masses', () => {
  const scene = joinGeometry([
    named(box(), 'tower'),
    named(box([2, 0, 0], [3, 2, 2]), 'tower.001'),
    named(cable, 'cable'),
  ]);

  test('a part has the mass that was set, whatever the count, and other samples weigh 1 / count', async () => {
    for (const count of [500, 5000]) {
      const samples = await sample(setMass(setMass(scene, 'cable', -3), 'tower', 2), count);
      expect(massWhere(samples, (x) => x === 5)).toBeCloseTo(-3, 4);
      expect(massWhere(samples, (x) => x <= 1)).toBeCloseTo(2, 4);
      expect(columnsOf(samples).ofPoints.mass.find((_, point) => samples.positions[3 * point] === 3)).toBeCloseTo(
        1 / count,
        9,
      );
    }
  });

  test('parts that match a pattern share the mass by area', () => {
    expect(setMass(scene, 't*er*', 10).parts.masses).toEqual([6, 4, NaN]);
  });

  test("the masses of a mesh's points are kept in all", async () => {
    const samples = await sample(withColumns(box(), { mass: Float32Array.of(1, 1, 1, 1, 0, 0, 0, 4) }), 1200);
    expect(sum(columnsOf(samples).ofPoints.mass)).toBeCloseTo(8, 4);
  });

  test('a cloud takes one mass for all its points', async () => {
    const cloud = await sample(box(), 10);
    expect(sum(columnsOf(setMass(cloud, '', -5)).ofPoints.mass)).toBe(-5);
    expect(() => setMass(cloud, 'tower', 1)).toThrow('before Sample Surface');
  });

  test('an unknown name is refused with the names there are, and a part without samples is reported', async () => {
    expect(() => setMass(scene, 'wire', 1)).toThrow(
      'No part is named "wire"; the parts are "tower", "tower.001", "cable"',
    );
    const warnings = [];
    const speck = joinGeometry([box(), named(box([2, 0, 0], [2.00001, 0.00001, 0.00001]), 'speck')]);
    await sample(setMass(speck, 'speck', 1), 10, 0, createTask({ onWarning: (text) => warnings.push(text) }));
    expect(warnings).toEqual([expect.stringContaining('"speck"')]);
  });
});

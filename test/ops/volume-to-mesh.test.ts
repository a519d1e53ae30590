import { gridAt } from '../../src/compute/grid.ts';
import { cubeTriangles } from '../../src/cpu/meshing/cube-triangles.ts';
import { boundsOf } from '../../src/geometry/bounds.ts';
import { cubeCases } from '../../src/solid/cube-cases.ts';
import { volumeToMesh } from '../../src/volume/mesh/marching-cubes.ts';
import { cpuCompute } from '../support/compute.ts';
import { seeded } from '../support/shapes.ts';
import { ballDistance, enclosedVolume, volumeOf } from '../support/volumes.ts';
import { expectClosedManifold, pointsOf } from './mesh-checks.ts';
import { describe, expect, test } from 'vitest';

const { meshing } = cpuCompute();
const marched = (volume, options) => volumeToMesh(volume, meshing, options);
const grid = gridAt([-1.3, -1.2, -1.25], 0.05, [53, 48, 51]);
const ball = ballDistance(1);

test('every loop of every case is filled with triangles', () => {
  cubeCases.forEach((loops, index) => {
    expect(cubeTriangles[index].length).toBe(3 * loops.reduce((sum, loop) => sum + loop.length - 2, 0));
  });
});

describe('a ball', () => {
  test.each([
    ['sdf', ball, undefined, 1],
    ['sdf', ball, 0.1, 1.1],
    ['occupancy', (...at) => +(ball(...at) < 0), undefined, 1],
    ['fog', (...at) => Math.min(Math.max(-ball(...at) / 0.2, 0), 1), undefined, 1],
    ['fog', (...at) => Math.min(Math.max(-ball(...at) / 0.2, 0), 1), 0.5, 0.9],
    ['winding', (...at) => -Number(ball(...at) < 0), undefined, 1],
    ['potential', (...at) => 1 / (ball(...at) + 1.1), 1, 0.9],
    ['smooth-distance', ball, undefined, 1.05],
  ])('of kind %s is closed, faces outward and has its size', async (kind, valueAt, level, radius) => {
    const mesh = await marched(volumeOf(grid, valueAt, { kind }), { level });
    expectClosedManifold(mesh);
    expect(enclosedVolume(mesh) / ((4 / 3) * Math.PI * radius ** 3)).toBeCloseTo(1, 1.8);
  });

  test('has its vertices on the sphere', async () => {
    const { positions } = await marched(volumeOf(grid, ball));
    let worst = 0;
    for (let at = 0; at < positions.length; at += 3)
      worst = Math.max(worst, Math.abs(ball(...positions.subarray(at, at + 3))));
    expect(worst).toBeLessThan(0.01 * grid.voxelSize);
  });

  test('as an unsigned distance becomes a skin two voxels thick', async () => {
    const mesh = await marched(volumeOf(grid, (...at) => Math.abs(ball(...at)), { kind: 'udf' }));
    expectClosedManifold(mesh);
    expect(enclosedVolume(mesh) / (4 * Math.PI * 0.1)).toBeCloseTo(1, 1.5);
  });

  test('refuses a level beyond the band', async () => {
    await expect(marched(volumeOf(grid, ball), { level: 0.2 })).rejects.toThrow(/beyond the volume's band/);
  });
});

test.each([1, 2, 3])('noise with exact zeros gives a closed manifold (seed %i)', async (seed) => {
  const random = seeded(seed);
  const noise = volumeOf(gridAt([0, 0, 0], 1, [16, 17, 15 + seed]), () => Math.floor(4 * random()) - 2);
  const mesh = await marched(noise);
  expectClosedManifold(mesh);
  expect(enclosedVolume(mesh)).toBeGreaterThan(0);
});

test('a solid that fills the grid is capped at the outer faces of its voxels', async () => {
  const mesh = await marched(volumeOf(gridAt([0.5, 0.5, 0.5], 1, [8, 16, 11]), () => -9));
  expectClosedManifold(mesh);
  expect(boundsOf(mesh)).toEqual({ min: [0, 0, 0], max: [8, 16, 11] });
});

test.each([
  ['value', 0.1, (value) => value < 0.1],
  ['value', 0.7, (value) => value < 0.7],
  ['occupancy', 0.1, (value) => value > 0.1],
  ['occupancy', 0.7, (value) => value > 0.7],
  ['winding', 0.1, (value) => Math.abs(value) > 0.1],
])('%s at %d, which float32 cannot hold, has one vertex on each edge that is crossed', async (kind, level, holds) => {
  const random = seeded(3);
  const size = [17, 9, 16];
  const drawn = Float32Array.from({ length: 17 * 9 * 16 }, () => [-1, -level, 0, level, 1][Math.floor(5 * random())]);
  const valueAt = (x, y, z) => drawn[(x * size[1] + y) * size[2] + z];
  const isInside = (at) => at.every((index, axis) => index >= 0 && index < size[axis]) && holds(valueAt(...at));
  const crossed = [];
  for (let n = 0; n < 18 * 10 * 17; n++) {
    const at = [(n % 18) - 1, (Math.floor(n / 18) % 10) - 1, Math.floor(n / 180) - 1];
    for (const axis of [0, 1, 2])
      if (isInside(at) !== isInside(at.with(axis, at[axis] + 1))) crossed.push(`${at.join()} ${axis}`);
  }
  const mesh = await marched(volumeOf(gridAt([0, 0, 0], 1, size), valueAt, { kind }), { level });
  expectClosedManifold(mesh);
  const edges = pointsOf(mesh.positions).map(
    (point) => `${point.map(Math.floor).join()} ${point.findIndex((part) => part % 1 !== 0)}`,
  );
  expect(edges.toSorted()).toEqual(crossed.toSorted());
});

const alone = cpuCompute(1);

test('the number of threads changes nothing', async () => {
  const volume = volumeOf(gridAt([-1.3, -1.2, -1.25], 0.03, [90, 80, 85]), ball);
  const [one, two] = [await volumeToMesh(volume, alone.meshing), await marched(volume)];
  for (const key of ['positions', 'triangles'])
    expect(Buffer.from(one[key].buffer).equals(Buffer.from(two[key].buffer))).toBe(true);
});
